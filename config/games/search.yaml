# A search of the same building as building.yaml, for anybody who may be in it.
# The numbers are the defaults, which suit a TurtleBot3 Burger and a person.
arena:
  map: maps/building.yaml
pursuers:
  - {start: [[9.5, 1.2]], radius: 0.11, speed: 0.22, turn_rate: 1.5, tolerance: 0.07}
  - {start: [[9.5, 1.9]], radius: 0.11, speed: 0.22, turn_rate: 1.5, tolerance: 0.07}
intruder: {radius: 0.2, body: 0.1, speed: 2.0}
perception: {sight: 5.5, scan_rate: 5}
