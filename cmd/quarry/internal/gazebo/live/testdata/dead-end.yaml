# A short hunt: through a door, and into a room that has no other way out.
arena:
  map: ../../../../../../config/games/maps/building.yaml
  graph: ../../../../../../config/games/maps/building.geojson
pursuers: [{start: [[7.2, 3.7]]}]
evader: {start: [[7.0, 1.7]]}
capture: {rule: same_place, reward: 100}
discount: 0.95
perception: {sight: 5.0}
