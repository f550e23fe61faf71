# The shipped building, with a start that leads to a chase through several rooms.
arena:
  map: ../../../../config/games/maps/building.yaml
  graph: ../../../../config/games/maps/building.geojson
pursuers:
  - start: [[9.5, 1.2]]
  - start: [[9.6, 3.7]]
evader: {start: [[1.0, 1.6]]}
capture: {rule: same_place, reward: 100}
discount: 0.95
perception: {sight: 3.5}
