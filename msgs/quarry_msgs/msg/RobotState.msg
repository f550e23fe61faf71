# One robot's part of State. Points are in the arena's frame, in metres.

string name
geometry_msgs/Point position     # in the game, when the stage began
geometry_msgs/Point destination  # in the game, once the moves under way are over
geometry_msgs/Point spot         # where it stands, or will, on the floor: beside its destination if parked
int32 move                       # index into its moves; -1 before the phase MOVING
int32 last_move                  # in the stage before; -1 at stage 0

# The driver's orders. They count only while echo_sequence is recent on the
# driver's own clock, so no delayed or replayed message can move a robot.
# A route may be followed by a longer one, with a new id, that begins with it.
# A route of one point asks the robot to turn on the spot and back, and one of
# none says that the robot has been put back on its mark.
uint64 echo_session          # of the latest DriverStatus that the referee has
uint64 echo_sequence
uint64 route_id              # 0: stand still
geometry_msgs/Point[] route  # straight legs, from where the robot stood
bool steer                   # a person may drive it now
