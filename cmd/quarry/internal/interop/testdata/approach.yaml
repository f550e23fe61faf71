# The evader can only come nearer, so that every episode is two moves by each robot and a capture.
arena: {size: [5.0, 2.0], cell: 1.0}
pursuers:
  - {start: [[0.5, 0.5]], moves: 4}
evader: {start: [[4.5, 0.5]], moves: [[-1, 0]]}
capture: {rule: same_cell, reward: 100, ends_game: true}
discount: 0.7
