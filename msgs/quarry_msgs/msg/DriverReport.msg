# All that a driver has to say: on every change, and 20 times a second.

DriverStatus status   # these two are also sent on topics of their own
PoseError pose_error

Reason reason      # the status's fault
DriftRecord drift  # empty until the driver has taken over its predecessor's
bool pushed        # as in the latest Order, or the robot has been pushed since

uint64 route       # the id of the order that is being driven, or 0
float64 remaining  # metres of its route that are left
