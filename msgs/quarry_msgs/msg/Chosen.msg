# Says that a side has drawn its move, and not which.

uint32 game  # these three as in Stage
uint32 episode
uint32 stage
