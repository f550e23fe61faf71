# Two dead ends off one room, so that the robots must back out to pass, and pursuers that slip.
arena: {map: corridors_map.yaml, graph: corridors.geojson}
pursuers:
  - {start: [[2.75, 0.55]], slip: 0.1}
  - {start: [[0.6, 2.1]], slip: 0.1}
evader: {start: [[3.75, 2.0], [0.7, 1.1], [1.5, 1.5]]}
capture: {rule: same_place, reward: 100}
discount: 0.8
perception: {sight: 2.0}
