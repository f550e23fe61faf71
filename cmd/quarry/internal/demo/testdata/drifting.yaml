# Robots with every fault, whose drivers soon give their odometry up.
/**:
  ros__parameters:
    deadband_speed: 0.05
    deadband_turn_rate: 0.3
    latency: 0.3
    odometry_error: [0.02, 0.0087]
    set_down_error: [0.02, 0.035]
    scan_beams: 90
    scan_dropout: 0.05
    scan_stop_distance: 0.1
    scan_timeout: 2.0
    max_pose_error: 0.15
