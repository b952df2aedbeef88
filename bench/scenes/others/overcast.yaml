# The tree under an overcast sky, and no other light.
image: {width: 480, height: 360, samples: 32, bounces: 4, filter: box}
camera: {position: [1.6, 0.7, 3], look_at: [0, 0, 0], fov: 40}
lights:
  - {type: ambient, intensity: 1}
ground: {height: -1, material: {color: [0.55, 0.5, 0.45]}}
objects:
  - primitive: sphere
    generator: {center: [0, 0, 0], radius: 40}
    depth: 8
    material: {color: [0.25, 0.55, 0.15]}
    transform: [{scale: 0.025}]
    ifs:
      maps:
        - [0.0047, 0, 0, 0, 0.5, 0, 0, 0, 0.0086, 0, -20, 0]
        - [0.4714, 0, 0, 0, 0.5, 0, 0, 0, 0.8558, 0, 18, 0]
        - [0.3333, -0.3536, 0, 0.3333, 0.3535, 0, 0, 0, 0.8558, -14.15, 4.14, 0]
        - [-0.1666, 0.1768, -0.74112, 0.3333, 0.3535, 0, 0.2887, -0.3061, -0.4279, 7.07, 4.14, -12.245]
        - [-0.1666, 0.1768, 0.74112, 0.3333, 0.3535, 0, -0.2887, 0.3061, -0.4279, 7.07, 4.14, 12.245]
