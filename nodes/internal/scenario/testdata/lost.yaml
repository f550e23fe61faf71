# Two starts in one cell, half steps and slip: the percepts tell the pursuer something.
arena: {size: [3.0, 1.0], cell: 1.0}
pursuers:
  - start: [[0.25, 0.3], [0.75, 0.3]]
    moves: [[0.5, 0], [-0.5, 0], [1.0, 0], [-1.0, 0]]
    slip: 0.2
evader:
  start: [[2.5, 0.7]]
  moves: [[1.0, 0], [-1.0, 0]]
capture: {rule: same_cell, reward: 100, ends_game: true}
discount: 0.7
