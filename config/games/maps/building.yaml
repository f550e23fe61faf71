# A drawn building of 11 by 7.4 m: a hall with a table, a corridor and four rooms.
image: building.png
mode: trinary
resolution: 0.05
origin: [-0.5, -0.5, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
