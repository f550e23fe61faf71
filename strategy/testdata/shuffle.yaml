# The evader's steps to the left and right never cancel, so the belief grows to thousands of states.
arena: {size: [2.0, 2.0], cell: 1.0}
pursuers: [{start: [[0.5, 0.5]], moves: 8, slip: 0.1}]
evader: {start: [[1.5, 1.5]], moves: [[0.7071, 0], [-0.5, 0], [0, 1], [0, -1]]}
capture: {rule: same_cell, reward: 100, ends_game: false}
discount: 0.5
