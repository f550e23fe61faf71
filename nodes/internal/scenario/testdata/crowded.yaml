# Everyone walks the same lines round a pillar, and play goes on after a capture: robots must pass and park.
arena: {size: [3.0, 3.0], cell: 1.0, blocked: [[1, 1]]}
pursuers:
  - {start: [[0.5, 0.5]], moves: 4}
  - {start: [[0.5, 0.5], [2.5, 0.5]], moves: 4}
evader: {start: [[2.5, 2.5]], moves: 4}
capture: {rule: same_cell, reward: 1, ends_game: false}
discount: 0.5
