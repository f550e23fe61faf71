{image: keepout.pgm, resolution: 0.5, origin: [2, 3.5, 0], occupied_thresh: 0.65, free_thresh: 0.25}
