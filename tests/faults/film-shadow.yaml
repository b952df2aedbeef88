# A small fern close under a lamp. Its shadow is far larger than it is, and must stay a fern in a film.
image: {width: 128, height: 96, samples: 8}
camera: {position: [0, 8, 8], look_at: [0, 0, 0]}
lights: [{type: point, position: [0, 3, 0], intensity: 15}]
ground: {height: 0}
objects:
  - ifs: fern
    transform: [{translate: [0, -5, 0]}, {scale: 0.1}, {rotate: {axis: [1, 0, 0], angle: 90}}, {translate: [0, 2.6, 0]}]
