# Where the game stands, as far as the pursuer may know it. The referee sends
# this on every change, and repeats it 20 times a second.

uint8 WAITING=0    # no episode has begun
uint8 PLACING=1    # the robots drive to their starts
uint8 CHOOSING=2   # the robots stand still; each side draws a move and sends Chosen
uint8 STEERING=3   # a person drives a teleoperated robot through its move
uint8 REVEALING=4  # both sides have chosen; each sends its VelocityGoal
uint8 MOVING=5     # the robots make their moves
uint8 ENDED=6      # the episode is over
uint8 FINISHED=7   # the last episode is over

uint64 session   # drawn when the referee's process starts
uint64 sequence  # rises with every message of State; on the topic stage, only with a change
string plan      # the plan's SHA-256, in hex

uint32 game      # drawn at the first start and at each reset; answers repeat it
uint32 episode   # from 0
uint32 number    # of the stage, from 0
uint8 phase

# In REVEALING: somebody else's node has yet to send its goal. quarry's own
# strategy nodes hold theirs back until it has, so that it cannot react.
bool withhold
bool terminal  # in ENDED: a capture ended the episode, and not the limit on stages

int32 last_pursuer_action  # as played in the stage before; -1 at stage 0
string restart             # why the players must rebuild their beliefs at this stage; usually empty
string breach              # why no guarantee holds at this stage; usually empty
