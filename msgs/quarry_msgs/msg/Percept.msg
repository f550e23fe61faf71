# What the classifier makes of one pursuer's measured position.

uint32 game  # these three as in Stage
uint32 episode
uint32 stage
int32 class_id
