# What one robot's driver is to do. Points are in the arena's frame, in metres.

uint8 STAND=0
uint8 DRIVE=1      # along the route
uint8 IDENTIFY=2   # turn on the spot and back
uint8 TAKE_MARK=3  # the robot has been put back on its mark

uint8 kind
uint64 id                    # new for each order; DriverStatus gives it as finished_route once it is carried out
geometry_msgs/Point[] route  # straight legs; a later order may have a longer route that begins with this one
float64 max_speed            # in m/s; 0 leaves it to the driver
bool steer                   # a person may drive the robot
bool dropped                 # the fleet goes on without it: it stands, and the others keep clear of where it was last heard

# An order counts only while echo_sequence is recent on the driver's own
# clock, so no delayed or replayed message can move a robot.
uint64 echo_session  # of the driver's latest report
uint64 echo_sequence

# The driver and the fleet each keep these two for the other, in case it restarts.
DriftRecord drift  # the latest that a driver of this robot has reported
bool pushed        # the robot has been pushed, and the fleet has yet to deal with that
