# How one side came to its move, sent once both sides have chosen.

uint32 game  # these three as in Stage
uint32 episode
uint32 stage

int32 action        # the one drawn; for several pursuers, their joint action
float64[] strategy  # the probability of each action
Particle[] belief   # the pursuer's, or the one that the evader infers; the 256 heaviest states at most
uint32 belief_size  # the number of states in the whole belief

float64 bound        # on the return from this stage on: lower for the pursuer, upper for the evader
float64 lower_bound  # the plan's, on the return of a whole episode
float64 upper_bound
float64 solve_seconds
bool fallback        # the LP was late or failed, and the plan's stored strategy was played

bool guarantee_holds
bool guarantee_restarted  # at this stage: the bound counts from here, not from the episode's start
uint32 guarantee_since    # the stage from which it counts
string reason             # why it does not hold, or has restarted
