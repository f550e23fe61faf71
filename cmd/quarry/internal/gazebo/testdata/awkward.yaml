# Part cells, a blocked one, a shared start, a robot of no size, and a name that SDFormat reserves.
arena: {size: [3.5, 2.0], cell: 1.0, blocked: [[1, 1]]}
pursuers:
  - {name: world, start: [[0.5, 0.5]], moves: 4, radius: 0.2}
  - {name: point, start: [[0.5, 0.5]], moves: 4, radius: 0}
evader: {start: [[2.5, 1.5], [2.5, 0.5]], moves: 4}
capture: {rule: same_cell, reward: 100, ends_game: true}
discount: 0.7
