image: {width: 24, height: 18, samples: 64, filter: box}
camera: {position: [1.6, 1.5, 2.6], look_at: [0, 0.3, 0], fov: 30}
lights: [{type: point, position: [-3, 5, 4], intensity: 30}, {type: ambient, intensity: 0.4}]
ground: {height: 0, material: {color: [0.6, 0.6, 0.6]}}
objects:
  - ifs: menger
    depth: 1
    primitive: cube
    generator: {min: [0, 0, 0], max: [1, 1, 1]}
    transform: [{translate: [-0.5, 0, -0.5]}]
    material: {color: [0.8, 0.35, 0.15]}
