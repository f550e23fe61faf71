# Simulated robots with noisy poses, uneven wheels and a slow link.
/**:
  ros__parameters:
    pose_noise: 0.005
    wheel_error: 0.05
    latency: 0.15
