# Why a robot must not move: a code for programs, and a sentence for people.

uint16 NONE=0
uint16 OTHER=1  # the sender gave only a sentence

# The operator
uint16 NOT_STARTED=10
uint16 FINISHED=11
uint16 IDENTIFYING=12
uint16 TAKING_MARKS=13
uint16 ORDER_FAILED=14  # a driver did not carry out identify or placed
uint16 EMERGENCY_STOP=15

# The nodes
uint16 NODE_MISSING=100     # it has never been heard
uint16 NODE_LOST=101
uint16 NODE_DUPLICATED=102
uint16 NODE_FAULT=103       # it says that it cannot work
uint16 NO_ANSWER=104        # it speaks, but does not show that it hears
uint16 PLAN_MISMATCH=105
uint16 MISCONFIGURED=106

# The pose
uint16 NO_POSE=200           # none has come yet
uint16 POSE_STALE=201
uint16 POSE_INVALID=202
uint16 PUSHED=203            # or the pose jumped
uint16 CLOCK_RESET=204
uint16 ODOMETRY_RESET=205
uint16 POSE_LOST=206         # the robots must be put back on their marks
uint16 LOCALISER_UNSURE=207
uint16 OUTSIDE_FENCE=208

# The base
uint16 NO_BASE=300        # a command to stop might not arrive
uint16 BATTERY_EMPTY=301
uint16 STALLED=302        # it does not move as it is told
uint16 NO_PROGRESS=303    # it gets no nearer to its goal
uint16 NAV2_FAILED=304

# The way
uint16 SCAN_STALE=400
uint16 SCAN_BLIND=401
uint16 OBSTACLE=402   # the laser sees it
uint16 FENCE=403
uint16 TOO_CLOSE=404  # to another robot

uint16 code
string robot   # the one that it is about, if any
string text
bool observed  # the cause is seen to be there now, and the command start would not end it
