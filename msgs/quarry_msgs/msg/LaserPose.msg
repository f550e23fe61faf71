# Where a robot and its laser are. In a search, a driver sends one for each pose that it believes.

builtin_interfaces/Time stamp  # on the robot's clock
geometry_msgs/Pose pose        # of the robot, in the map's frame
float64 error                  # the most that the position is wrong by, in metres
float64 yaw_error              # and the heading, in radians

geometry_msgs/Pose mount  # of the laser, in the robot's frame
string scan_topic
