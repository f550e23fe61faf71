# TurtleBot 4, Standard or Lite. Use it as -p preset:=turtlebot4, or copy it and use --params-file.
/**:
  ros__parameters:
    radius: 0.175
    max_speed: 0.26
    max_turn_rate: 1.0
    max_acceleration: 0.5
    max_turn_acceleration: 3.0
    scan_mount: [-0.04, 0.0, 1.5708]  # the Standard's; a Lite's is [0.004, 0.0, 1.5708]
    base_has_timeout: true  # the Create 3, which is another machine
