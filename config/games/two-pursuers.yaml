# Two pursuers under one command corner an evader as nimble as they are.
arena:
  size: [3.0, 3.0]
  cell: 1.0
pursuers:
  - start: [[0.3, 0.3]]
    moves: 4
  - start: [[1.7, 0.3]]
    moves: 4
evader:
  start: [[2.5, 2.7]]
  moves: 4
capture:
  rule: same_cell
  reward: 100
  ends_game: true
discount: 0.8
