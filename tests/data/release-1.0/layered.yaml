image: {width: 20, height: 10, samples: 96, noise: 0.05, clamp: 8, seed: 7, layers: [albedo, normal, depth]}
camera: {position: [0, 1, 4], look_at: [0, 0.1, 0], fov: 25}
background: transparent
lights: [{type: sun, azimuth: 40, elevation: 50}, {type: ambient, intensity: 0.3}]
objects:
  - {ifs: {file: three.ifs}, depth: 2, primitive: sphere, generator: {center: [0, 0, 0], radius: 1}}
