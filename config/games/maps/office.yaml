# A drawn map, not a scan: 6 m by 4 m, with two partitions and two desks.
image: office.pgm
mode: trinary
resolution: 0.05
origin: [-4.0, -3.0, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.25
