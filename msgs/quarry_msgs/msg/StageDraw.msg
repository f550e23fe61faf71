# The pursuer's draw for a stage of a likely search: on every change, and 20 times a second.

uint64 session
uint64 sequence
string plan

uint64 search  # these two as in SearchOrders
uint32 stage
float64 roll   # from 0 to under 1; the plan's odds turn it into a move
