# Undoes the demo's patience with a busy machine, and gives the robots a localiser, a deadband and lag.
/**:
  ros__parameters:
    node_timeout: 0.3
    link_timeout: 0.4
    pose_timeout: 0.3
    deadline: 0.2
    pose_source: pose_with_covariance
    localiser_error: 0.05
    deadband_speed: 0.05
    deadband_turn_rate: 0.3
    latency: 0.3
