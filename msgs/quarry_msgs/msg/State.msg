# The whole game, for everyone but the pursuer. Sent together with Stage.

Stage stage
RobotState[] robots  # the pursuers, then the evader

bool running   # started, and not paused since
uint32 starts  # the number of start commands obeyed in this session
string hold    # why no robot may move; empty if they may
string awaited # what the referee is waiting for, in words

bool captured           # this stage began in capture
bool caught             # some stage of this episode did
float64 episode_return  # the discounted rewards of this episode so far
uint32 episodes         # finished
uint32 captures         # finished episodes with a capture
float64 total_return    # summed over the finished episodes
