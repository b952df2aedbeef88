# A tuft of meadow grass. This is what `plant: grass` stands for, in metres.

camera: {elevation: 20}

objects:
  - ifs:
      name: grass
      maps:
        - {scale: 0.6, rotate: {roll: 40, tilt: 3}, translate: [0, 0, 0]}
        - {scale: 0.6, rotate: {roll: 20, tilt: 14, turn: 10}, translate: [0.01, 0, 0.06]}
        - {scale: 0.6, rotate: {roll: -130, tilt: 17, turn: 95}, translate: [0.07, 0, 0]}
        - {scale: 0.6, rotate: {roll: 170, tilt: 12, turn: 185}, translate: [0, 0, -0.05]}
        - {scale: 0.6, rotate: {roll: 70, tilt: 19, turn: 265}, translate: [-0.08, 0, 0]}
    depth: 3  # so there are up to 125 blades
    foot: [0, 0.015, 0]
    vary: {angle: 16, scale: 0.45, drop: 0.08}
    foliage: {leaf: grass, size: 0.3}
    material: {color: "#7ca23c", tint: 0.3}
