# The picture depends continuously on the fog. A surface at `half_distance` is half its own colour, half background.

image: {width: 960, height: 720, samples: 16}
camera: {position: [0.7, 1.05, 3.6], look_at: [0, 0.5, 0], fov: 30}
background: [0.74, 0.79, 0.84]
fog: {half_distance: 60}

lights:
  - {type: sun, azimuth: -35, elevation: 40, color: [1, 0.92, 0.78], intensity: 1.1}
  - {type: ambient, color: [0.8, 0.9, 1], intensity: 0.5}
ground: {height: -0.004, material: {color: "#b5ad9c"}}

objects:
  - ifs: flat-tree
    method: random
    points: 150000
    transform: [{rotate: {axis: [1, 0, 0], angle: -90}}]  # this code has z up
    material: {color: "#2c7428"}

  - ifs: paper-carpet
    method: random
    points: 200000
    transform: [{translate: [-0.2, -0.5, 0]}, {rotate: 90}, {scale: [2.1, 3.2, 1]}, {rotate: {axis: [1, 0, 0], angle: -90}}]
    material: {color: "#a8432a"}

sweep:
  fog.half_distance: [60, 12, 4, 1.5]
