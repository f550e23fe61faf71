# One robot's move, sent once both sides have chosen. The velocity times the
# duration must be one of the robot's moves. Its driver may take longer.

uint32 game  # these three as in Stage
uint32 episode
uint32 stage
geometry_msgs/Vector3 velocity  # in the arena's frame, in m/s
float64 duration                # in seconds
