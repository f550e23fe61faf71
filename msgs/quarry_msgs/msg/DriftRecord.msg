# How far a robot's odometry may have drifted, for the driver that comes after this one.

uint64 session  # of the driver that wrote it; 0 if there is no record

geometry_msgs/Point position  # where the robot was taken to be, in the arena's frame
float64 yaw
float64 metres   # the bound on the error of that position; 0 if a localiser corrects it
float64 radians  # and of that heading
bool lost        # the robot must be put back on its mark
bool put_back    # as in PoseError
