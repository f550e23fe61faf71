# A blind pursuer in an open room, where HSVI alone is slow.
arena: {size: [4.0, 4.0], cell: 1.0}
pursuers:
  - {start: [[0.3, 0.3]], moves: 8, slip: 0.05}
evader: {start: [[3.7, 3.7]], moves: 4}
capture: {rule: same_cell, reward: 100}
discount: 0.9
