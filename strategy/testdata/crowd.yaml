# One stage has a million outcomes.
arena: {size: [8.0, 8.0], cell: 1.0}
pursuers:
  - {start: [[0.5, 0.5]], moves: 8, slip: 0.1}
  - {start: [[7.5, 0.5]], moves: 8, slip: 0.1}
  - {start: [[0.5, 7.5]], moves: 8, slip: 0.1}
  - {start: [[7.5, 7.5]], moves: 8, slip: 0.1}
evader: {start: [[3.5, 4.5]], moves: 8, slip: 0.1}
capture: {rule: same_cell, reward: 100}
discount: 0.9
