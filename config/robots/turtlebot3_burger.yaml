# TurtleBot 3 Burger. Use it as -p preset:=turtlebot3_burger, or copy it and use --params-file.
/**:
  ros__parameters:
    radius: 0.105
    max_speed: 0.2  # the wheels reach 0.22, and need the rest for steering
    max_turn_rate: 1.5
    max_acceleration: 0.5
    max_turn_acceleration: 3.0
    scan_mount: [-0.032, 0.0, 0.0]
