# A person's move for the evader. The first one of a stage counts.

uint32 game  # these three as in Stage
uint32 episode
uint32 stage
int32 move   # index into the evader's moves
