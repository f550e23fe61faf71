# Sent 20 times a second by the perception node and each strategy node.
# The referee stops the robots when one falls silent.

string node      # perception, pursuer or evader
uint64 session   # drawn when the process starts
uint64 sequence  # rises with every message of a session
string plan      # the plan's SHA-256, in hex; empty from somebody else's node
string fault     # why the node cannot play; empty if it can
