# Percepts matter here: the pursuer does not know which start it has, and its
# wheels slip, so only the classifier tells it how far along the hall it is.
arena:
  size: [4.0, 1.0]
  cell: 1.0
pursuers:
  - start: [[0.5, 0.3], [1.5, 0.3]]
    moves: [[1, 0], [-1, 0], [0, 0]]
    slip: 0.25
evader:
  start: [[3.5, 0.7]]
  moves: [[1, 0], [-1, 0]]
capture:
  rule: same_cell
  reward: 100
  ends_game: true
discount: 0.8
