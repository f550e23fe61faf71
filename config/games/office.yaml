# A room of 22 free cells from a Nav2 map. Positions are in the map's frame.
arena:
  map: maps/office.yaml
  cell: 1.0
pursuers:
  - start: [[-1.5, -0.5]]
    moves: 8
evader:
  start: [[1.5, 0.5]]
  moves: 4
capture:
  rule: same_cell
  reward: 100
  ends_game: true
discount: 0.85
perception:
  sight: 2.5
