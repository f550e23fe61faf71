# A robot's move, by its number: a person's for the evader, or a side's in a
# route game. The first one of a stage counts.

uint32 game  # these three as in Stage
uint32 episode
uint32 stage
int32 move   # index into the robot's moves; in a route game 0 waits, and k takes the place's kth edge
