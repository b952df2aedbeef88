# An English oak: a stout trunk, and crooked limbs that spread wide. This is what `plant: oak` stands for, in metres.

camera: {elevation: 3}

objects:
  - ifs:
      name: oak
      # Each set is one length of wood, and the maps that say what grows from it. The stiff map carries it on.
      sets:
        tree:
          - {of: bole, scale: 1, rotate: {roll: 70, tilt: 3}, translate: [0.04, 2.3, 0], stiffness: 0.65}
        bole:
          - {of: crown, scale: 1, rotate: {roll: 110, tilt: 6}, translate: [0, 1.9, 0], stiffness: 0.5}
          - {of: limb, scale: 0.8, rotate: {roll: 40, tilt: 76, turn: 200}, translate: [0, 1.3, 0]}
          - {of: limb, scale: 0.16, rotate: {tilt: 70, turn: 60}, translate: [0, 0.4, 0]}
        crown:
          - {of: top, scale: 1, rotate: {roll: 75, tilt: 8}, translate: [0, 1.9, 0], stiffness: 0.4, droop: -0.3}
          - {of: limb, scale: 1.2, rotate: {roll: 30, tilt: 74}, translate: [0, 0.3, 0], stiffness: 0.2}
          - {of: limb, scale: 1.2, rotate: {roll: 160, tilt: 70, turn: 130}, translate: [0, 1, 0], stiffness: 0.2}
          - {of: limb, scale: 1.15, rotate: {roll: 250, tilt: 66, turn: 250}, translate: [0, 1.6, 0]}
        top:
          - {of: limb, scale: 0.95, rotate: {tilt: 24}, translate: [0, 1.6, 0], stiffness: 0.2}
          - {of: limb, scale: 1, rotate: {roll: 100, tilt: 36, turn: 170}, translate: [0, 1.6, 0], stiffness: 0.2}
          - {of: limb, scale: 1, rotate: {roll: 200, tilt: 52, turn: 70}, translate: [0, 0.7, 0]}
          - {of: limb, scale: 1, rotate: {roll: 300, tilt: 52, turn: 290}, translate: [0, 1.1, 0]}
        limb:
          - {scale: 0.81, rotate: {roll: 150, tilt: 20}, translate: [0, 1.6, 0], stiffness: 0.1, droop: -0.01}
          - {scale: 0.62, rotate: {roll: 80, tilt: 46, turn: 180}, translate: [0, 1.6, 0]}
          - {scale: 0.36, rotate: {tilt: 62, turn: 75}, translate: [0, 1.05, 0]}
          - {scale: 0.12, rotate: {tilt: 66, turn: 290}, translate: [0, 0.6, 0]}
    condensation:
      - {of: tree, shape: branch, from: [0, -0.5, 0], to: [0.04, 2.3, 0], radius: [0.44, 0.36],
         material: &bark {color: "#6b6152", grain: {size: [0.085, 0.6, 0.085], color: "#231d16", bump: 0.9, furrows: 1}}}
      # Roots, which flare from the trunk.
      - {of: tree, shape: branch, from: [0.55, -0.35, 0.1], to: [0.12, 1.1, 0.02], radius: [0.26, 0.24], material: *bark}
      - {of: tree, shape: branch, from: [0.05, -0.35, 0.56], to: [0.02, 0.8, 0.13], radius: [0.24, 0.24], material: *bark}
      - {of: tree, shape: branch, from: [-0.5, -0.35, 0.22], to: [-0.08, 1.3, 0.04], radius: [0.27, 0.24], material: *bark}
      - {of: tree, shape: branch, from: [-0.36, -0.35, -0.46], to: [-0.05, 0.7, -0.1], radius: [0.22, 0.24], material: *bark}
      - {of: tree, shape: branch, from: [0.26, -0.35, -0.47], to: [0.06, 1, -0.1], radius: [0.25, 0.24], material: *bark}
      - {of: bole, shape: branch, from: [0, 0, 0], to: [0, 1.9, 0], radius: [0.36, 0.33], material: *bark}
      - {of: crown, shape: branch, from: [0, 0, 0], to: [0, 1.9, 0], radius: [0.33, 0.26], material: *bark}
      - {of: top, shape: branch, from: [0, 0, 0], to: [0, 1.6, 0], radius: [0.26, 0.18], material: *bark}
      - {of: limb, shape: branch, from: [0, 0, 0], to: [0, 1.6, 0], radius: [0.135, 0.109], material: *bark}
    foot: [0, 0, 0]
    vary: {angle: 24, scale: 0.11, drop: 0.06}
    foliage: {leaf: oak, size: 0.13, twig: 2.1}
    material: {color: "#6a8c2e"}
