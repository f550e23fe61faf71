# Diagonal steps as long as straight ones, and slip: the positions cannot be listed, and the belief grows.
arena: {size: [3.0, 3.0], cell: 1.0}
pursuers:
  - start: [[0.3, 0.3]]
    slip: 0.1
    moves: [[1, 0], [-1, 0], [0, 1], [0, -1],
            [0.7071, 0.7071], [-0.7071, 0.7071], [0.7071, -0.7071], [-0.7071, -0.7071]]
evader: {start: [[2.7, 2.7]], moves: 4}
capture: {rule: same_cell, reward: 100, ends_game: false}
discount: 0.7
