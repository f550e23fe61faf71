# A blind pursuer that can also step diagonally hunts an evader that cannot.
arena:
  size: [3.0, 3.0]
  cell: 1.0
pursuers:
  - start: [[0.3, 0.3]]
    moves: 8
evader:
  start: [[2.7, 2.7]]
  moves: 4
capture:
  rule: same_cell
  reward: 100
  ends_game: true
discount: 0.7
