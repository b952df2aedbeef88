image: {width: 120, height: 90, samples: 4, denoise: true}
camera: {type: orthographic, position: [0, 5, 0], look_at: [0, 0, 0], up: [0, 0, -1], height: 2}
lights: [{type: ambient}]
ground: {height: 0, checker: {colors: [[0.55, 0.55, 0.55], [0.45, 0.45, 0.45]], size: 0.07}}
objects:
  - {ifs: menger, depth: 0, primitive: cube, generator: {min: [0, 1, -3], max: [3, 1.05, 3]}, material: {glass: true}}
  - {ifs: menger, depth: 0, primitive: cube, generator: {min: [-9, 6, -2], max: [9, 6.1, 2]}, material: {color: [0, 0, 0]}}
