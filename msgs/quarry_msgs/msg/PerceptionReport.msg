# What the lasers say of a search: on every change, and 20 times a second.

uint64 session
uint64 sequence
string plan
builtin_interfaces/Time stamp  # of the latest scan, on its robot's clock

uint64 search  # these three as in the latest SearchOrders that were obeyed
bool learning
uint64 dismissed

LaserState[] lasers      # one for each robot
float64 unseen_area      # square metres on which somebody may be; exactly 0 if there is none
float64 never_seen_area
uint32 obstacles         # rises when the furniture or the doors change
uint32 doors             # how many are shut

uint64 sighting               # the id of the latest that may be a person, new for each; 0 if this search has had none
geometry_msgs/Point position  # of that one
geometry_msgs/Point[] in_view  # all that has been sighted in the last second, whether or not it is a person
