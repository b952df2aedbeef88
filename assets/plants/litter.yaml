# Fallen leaves, to scatter under trees. This is what `plant: litter` stands for, in metres.

camera: {elevation: 40}

objects:
  - ifs:
      name: litter
      sets:
        drift:
          - {of: heap, scale: 1, rotate: {turn: 318}, translate: [0.14, 0, 0], stiffness: 0.97}
          - {of: heap, scale: 1, rotate: {turn: 130}, translate: [-0.19, 0, 0.18], stiffness: 0.97}
          - {of: heap, scale: 1, rotate: {turn: 183}, translate: [0.03, 0, -0.34], stiffness: 0.97}
          - {of: heap, scale: 1, rotate: {turn: 353}, translate: [0.25, 0, 0.32], stiffness: 0.97}
          - {of: heap, scale: 1, rotate: {turn: 333}, translate: [-0.45, 0, -0.08], stiffness: 0.97}
          - {of: heap, scale: 1, rotate: {turn: 271}, translate: [0.43, 0, -0.27], stiffness: 0.97}
          - {of: heap, scale: 1, rotate: {turn: 14}, translate: [-0.14, 0, 0.54], stiffness: 0.97}
          - {of: heap, scale: 1, rotate: {turn: 238}, translate: [-0.27, 0, -0.53], stiffness: 0.97}
        heap:
          - {of: handful, scale: 1, rotate: {turn: 127}, translate: [0.07, 0, 0], stiffness: 0.8}
          - {of: handful, scale: 1, rotate: {turn: 332}, translate: [-0.1, 0, 0.09], stiffness: 0.8}
          - {of: handful, scale: 1, rotate: {turn: 26}, translate: [0.02, 0, -0.17], stiffness: 0.8}
          - {of: handful, scale: 1, rotate: {turn: 80}, translate: [0.13, 0, 0.17], stiffness: 0.8}
          - {of: handful, scale: 1, rotate: {turn: 57}, translate: [-0.23, 0, -0.04], stiffness: 0.8}
          - {of: handful, scale: 1, rotate: {turn: 190}, translate: [0.22, 0, -0.14], stiffness: 0.8}
          - {of: handful, scale: 1, rotate: {turn: 240}, translate: [-0.07, 0, 0.28], stiffness: 0.8}
        handful:  # each piece is small enough to become a leaf
          - {scale: 0.1, rotate: {tilt: 80, turn: 126}, translate: [0.04, 0.012, 0]}
          - {scale: 0.1, rotate: {tilt: 80, turn: 194}, translate: [-0.06, 0.012, 0.06]}
          - {scale: 0.1, rotate: {tilt: 80, turn: 278}, translate: [0.01, 0.012, -0.11]}
          - {scale: 0.1, rotate: {tilt: 80, turn: 52}, translate: [0.08, 0.012, 0.1]}
          - {scale: 0.1, rotate: {tilt: 80, turn: 293}, translate: [-0.14, 0.012, -0.03]}
          - {scale: 0.1, rotate: {tilt: 80, turn: 127}, translate: [0.14, 0.012, -0.09]}
    foot: [0, 0, 0]
    vary: {angle: 40, scale: 0.25, drop: 0.15}
    foliage: {leaf: oak, size: 0.12}
    material:
      color: {by: leaf, palette: ["#86643c", "#a4804a", "#58422c", "#b89c58", "#74502e", "#927658", "#403224"]}
      specular: 0
      tint: 0.08
      translucency: 0.2
