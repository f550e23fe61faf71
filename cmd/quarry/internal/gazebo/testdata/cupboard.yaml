arena: {size: [0.6, 0.3], cell: 0.3}
pursuers: [{start: [[0.25, 0.15]], moves: 4}]
evader: {start: [[0.45, 0.15]], moves: 4}
capture: {rule: same_cell, reward: 100, ends_game: true}
discount: 0.7
