# A driver's report on its robot: on every change, and 20 times a second.

uint8 AUTO=0    # the driver steers
uint8 NAV2=1    # Nav2 steers, through the driver
uint8 TELEOP=2  # a person makes the moves, through the driver
uint8 WATCH=3   # a person drives the robot directly; the driver only reports

uint64 session   # drawn when the driver's process starts
uint64 sequence  # rises with every message of a session
string plan      # the plan's SHA-256, in hex
uint8 control

uint64 heard_session   # of the latest State that the driver has
uint64 heard_sequence

bool located                    # the pose is fresh and sound
geometry_msgs/Point position    # measured, in the arena's frame
float64 yaw
geometry_msgs/Vector3 braking   # from the position to where it could stop
bool at_rest
uint64 finished_route           # the id of the last route driven to its end

string fault         # why the robot must not move; empty if it may
bool latched         # the fault stays until the next command start, or placed
bool estop           # the emergency stop is pressed
uint32 pushes        # how often the robot has moved unbidden in this session
uint32 clock_resets  # how often its clock has turned back

State[] remembered  # the last State of a referee that has gone, for its successor; usually empty
