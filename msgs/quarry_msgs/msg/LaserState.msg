# What perception makes of one robot's laser.

string fault   # why its scans do not count; empty if they do
float64 reach  # the greatest sight that it suits, in metres
