# What the coordinator asks of perception and pursuer: on every change, and 20 times a second.

uint64 session
uint64 sequence
string plan

uint64 search     # new for each search: no floor has been seen in it
bool learning     # nobody is in, so whatever is not on the map is furniture
uint64 found      # the id of the sighting that was last reported, which may yet be dismissed
uint64 dismissed  # the id of a sighting that is furniture
uint64 floor      # not 0: send a FloorReport with this request
uint32 stage      # not 0: draw this stage of a likely plan
