# TurtleBot 3 Waffle and Waffle Pi. Use it as -p preset:=turtlebot3_waffle, or copy it and use --params-file.
/**:
  ros__parameters:
    radius: 0.22
    max_speed: 0.23  # the wheels reach 0.26, and need the rest for steering
    max_turn_rate: 1.4
    max_acceleration: 0.5
    max_turn_acceleration: 3.0
    scan_mount: [-0.064, 0.0, 0.0]
