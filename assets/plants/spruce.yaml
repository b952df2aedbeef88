# A Norway spruce: a straight spire, with whorls of sweeping boughs. This is what `plant: spruce` stands for, in metres.

camera: {elevation: 3}

objects:
  - ifs:
      name: spruce
      # Each set is one length of wood, and the maps that say what grows from it. The stiff map carries it on.
      sets:
        tree:
          - {of: trunk, scale: 1, translate: [0, 2, 0], stiffness: 0.9}
        trunk:
          - {scale: 0.955, rotate: {roll: 41}, translate: [0, 0.9, 0], stiffness: 0.93}
          - {of: bough, scale: 1, rotate: {tilt: 112}, translate: [0, 0.9, 0]}
          - {of: bough, scale: 0.92, rotate: {tilt: 108, turn: 75}, translate: [0, 0.8, 0]}
          - {of: bough, scale: 1, rotate: {tilt: 114, turn: 140}, translate: [0, 0.65, 0]}
          - {of: bough, scale: 0.9, rotate: {tilt: 106, turn: 215}, translate: [0, 0.85, 0]}
          - {of: bough, scale: 0.97, rotate: {tilt: 112, turn: 290}, translate: [0, 0.4, 0]}
        bough:  # its z points down
          - {scale: 0.89, rotate: {tilt: -2.8}, translate: [0, 0.6, 0], stiffness: 0.7}
          - {of: shoot, scale: 1.2, rotate: {roll: -68, tilt: 55, turn: 68}, translate: [0, 0.5, 0]}
          - {of: shoot, scale: 1.2, rotate: {roll: 68, tilt: 55, turn: -68}, translate: [0, 0.42, 0]}
          - {of: shoot, scale: 0.8, rotate: {roll: 90, tilt: 70}, translate: [0, 0.25, 0]}
        shoot:
          - {scale: 0.86, rotate: {tilt: 4}, translate: [0, 0.24, 0], stiffness: 0.5}
          - {scale: 0.38, rotate: {roll: -65, tilt: 45, turn: 65}, translate: [0, 0.22, 0]}
          - {scale: 0.38, rotate: {roll: 65, tilt: 45, turn: -65}, translate: [0, 0.17, 0]}
    condensation:
      - {of: tree, shape: branch, from: [0, -0.5, 0], to: [0, 2, 0], radius: [0.32, 0.24],
         material: &bark {color: "#6a5242", grain: {size: [0.06, 0.12, 0.06], bump: 0.8, furrows: 0.6}}}
      - {of: trunk, shape: branch, from: [0, 0, 0], to: [0, 0.9, 0], radius: [0.24, 0.23], material: *bark}
      - {of: bough, shape: branch, from: [0, 0, 0], to: [0, 0.6, 0], radius: [0.036, 0.032], material: {color: "#4a3a2c"}}
      - {of: shoot, shape: branch, from: [0, 0, 0], to: [0, 0.24, 0], radius: [0.009, 0.0077], material: {color: "#5a4430"}}
    foot: [0, 0, 0]
    vary: {angle: 15, scale: 0.3, drop: 0.09}
    foliage: {leaf: spray, size: 0.17, twig: 1.1}
    material: {color: "#3a5c2c", specular: 0, translucency: 0.1}
