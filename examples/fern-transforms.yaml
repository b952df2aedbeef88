# Pan Luyi's five transforms. The grey fern stays, and the green one is moved, scaled, mirrored, turned and sheared.
# `render ifs export` prints the maps that have the transformed fern as their attractor.

image: {width: 720, height: 720, samples: 16}
camera: {type: orthographic, position: [2, 5.5, 30], look_at: [2, 5.5, 0], height: 31}
background: "#f6f2e8"
lights: [{type: ambient}]

objects:
  - {ifs: fern, material: {color: "#1f7a2e"}}
  - {ifs: fern, material: {color: "#c4bfb2"}, transform: [{translate: [0, 0, -1]}]}

sweep:
  objects.0.transform:
    - [{translate: [10, 10]}]
    - [{scale: 2/5}]
    - [{scale: [-1, 1]}]
    - [{rotate: 135}]
    - [{matrix: [1, 0.5, 0, 0.5]}]
