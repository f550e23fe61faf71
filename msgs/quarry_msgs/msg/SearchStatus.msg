# How a search stands: on every change, and five times a second.

# Outcomes
uint8 NONE=0
uint8 FOUND=1       # something is at position
uint8 CLEAR=2       # the lasers have left nobody anywhere to be, blind spots aside
uint8 SEARCHED=3    # all the floor was seen at some time, but somebody on the move may have slipped by
uint8 INCOMPLETE=4  # unseen_area square metres were never seen

# Activities
uint8 IDLE=0
uint8 SEARCHING=1
uint8 PLANNING=2  # the robots stand while the rest of a search or a tour is planned
uint8 LEARNING=3
uint8 DOCKING=4

# Why a search ended with less than it promised
uint16 NO_ERROR=0
uint16 CANCELLED=1
uint16 TIME_LIMIT=2
uint16 OUT_OF_SIGHT=3  # no robot can get to see the rest, as behind a shut door
uint16 ROBOT_LOST=4
uint16 NO_PLAN=5
uint16 NOT_STARTED=6   # the robots could not be started, as when the emergency stop is pressed

bool searching        # a search has begun, and has no outcome yet
uint8 activity
string promise        # sure, likely or still: what can be promised now; none if some floor is out of every robot's sight
float64 unseen_area   # square metres on which somebody may be; with the outcome INCOMPLETE, those that were never seen
float64 seconds       # since the search began
float64 seconds_left  # if every robot keeps its speed
float64 chance        # the least chance that somebody who is in would have been seen by now

uint32 outcomes  # how many there have been since the coordinator started
uint8 outcome    # the last; NONE while searching
geometry_msgs/PointStamped position  # of what was found
uint16 error_code
string error_msg

Reason hold    # why the robots must not move, if so
string note    # the latest mishap, and what was done about it
string[] lost  # the robots that the search goes on without
