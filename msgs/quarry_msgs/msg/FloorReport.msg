# The floor as perception has it, for the coordinator to plan on.
# Each list is of rectangles, and has four numbers for each: the least x and y, and then the greatest.

uint64 session     # these two as in PerceptionReport
uint32 obstacles
uint64 request     # the floor of SearchOrders

float32[] unseen
float32[] never_seen
float32[] blocked  # by furniture and shut doors
