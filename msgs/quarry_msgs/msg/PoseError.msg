# How wrong a driver's pose may be: on every change, and four times a second.

uint64 session   # these two as in DriverStatus
uint64 sequence

float64 metres   # the robot is no further than this from its reported position
float64 limit    # of metres: past it the robot stops

bool reckoned    # the pose rests on where the robot was put down, and no localiser corrects it
bool put_back    # by placed_at or the command placed, which a new driver cannot repeat
float64 growth   # if reckoned: the most that a metre of driving can add to metres
