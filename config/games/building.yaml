# A hunt through a hall, a corridor and four rooms, on a route graph of
# 18 places. Walls hide the evader.
arena:
  map: maps/building.yaml
  graph: maps/building.geojson
pursuers:
  - start: [[9.5, 1.2]]
  - start: [[9.6, 3.7]]
evader:
  start: anywhere
capture:
  rule: same_place
  reward: 100
discount: 0.95
perception:
  sight: 3.5
