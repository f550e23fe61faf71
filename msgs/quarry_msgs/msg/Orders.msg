# The fleet's orders to every driver: on every change, and 20 times a second.

uint64 session   # these three as in the State that is sent with it, if there is one
uint64 sequence
string plan

bool running    # started, and not paused since
uint32 starts   # the number of start commands obeyed in this session
Reason hold     # why no robot may move; NONE if they may
bool begun      # the robots have set out, and may be away from their starts
bool finished   # their work is over, so moving one counts as no push
uint64 step     # when this changes, each driver reports at once

Order[] orders  # one for each robot
