# The 3 by 3 game, with a pursuer that glimpses an evader within 1.7 m.
arena:
  size: [3.0, 3.0]
  cell: 1.0
pursuers:
  - start: [[0.5, 0.5]]
    moves: 8
evader:
  start: [[2.5, 2.5]]
  moves: 4
capture:
  rule: same_cell
  reward: 100
  ends_game: true
discount: 0.7
perception:
  sight: 1.7
