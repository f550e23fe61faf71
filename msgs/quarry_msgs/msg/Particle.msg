# One state of a belief.

geometry_msgs/Point[] positions  # the pursuers, then the evader
float64 weight
float64 value  # the pursuer's lower bound in this state; 0 in the evader's Decision
