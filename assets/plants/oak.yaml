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
          - {scale: 0.36, rotate: {tilt: 62, turn: 75}, translate: [0.08, 1.05, -0.03]}
          - {scale: 0.12, rotate: {tilt: 66, turn: 290}, translate: [0.08, 0.6, -0.04]}
    condensation:
      - {of: tree, shape: branch, from: [0, -0.5, 0], to: [0.04, 2.3, 0], radius: [0.44, 0.36],
         material: &bark {color: "#6c644c", grain: {size: [0.06, 0.38, 0.06], color: "#12140a", bump: 1, furrows: 1}}}
      # The flare of its foot, and roots.
      - {of: tree, shape: branch, from: [0, -0.3, 0], to: [0.01, 0.75, 0], radius: [0.54, 0.39], material: *bark}
      - {of: tree, shape: branch, from: [0.75, -0.2, 0.15], to: [0.15, 0.3, 0.03], radius: [0.12, 0.24], material: *bark}
      - {of: tree, shape: branch, from: [0.05, -0.25, 0.72], to: [0.02, 0.25, 0.15], radius: [0.12, 0.24], material: *bark}
      - {of: tree, shape: branch, from: [-0.75, -0.2, 0.3], to: [-0.13, 0.35, 0.05], radius: [0.1, 0.24], material: *bark}
      - {of: tree, shape: branch, from: [-0.25, -0.25, -0.7], to: [-0.04, 0.3, -0.14], radius: [0.13, 0.24], material: *bark}
      # Ribs and burrs, since no trunk is a cone.
      - {of: tree, shape: branch, from: [0.24, 0, 0.2], to: [0, 1.9, 0.1], radius: [0.28, 0.25], material: *bark}
      - {of: tree, shape: branch, from: [-0.3, 0, -0.08], to: [-0.05, 1.5, 0], radius: [0.26, 0.27], material: *bark}
      - {of: tree, shape: sphere, min: [-0.43, 1.3, -0.25], max: [0.2, 2.3, 0.35], material: *bark}
      - {of: bole, shape: sphere, min: [-0.2, 0.1, -0.4], max: [0.42, 1, 0.2], material: *bark}
      - {of: bole, shape: sphere, min: [-0.38, 0.75, -0.44], max: [0.25, 1.75, 0.25], material: *bark}
      - {of: bole, shape: branch, from: [0, 0, 0], to: [0, 1.9, 0], radius: [0.36, 0.33], material: *bark}
      - {of: crown, shape: branch, from: [0, 0, 0], to: [0, 1.9, 0], radius: [0.33, 0.26], material: *bark}
      - {of: top, shape: branch, from: [0, 0, 0], to: [0, 1.6, 0], radius: [0.26, 0.18], material: *bark}
      # A limb has a kink. It may point any way, so its bark has no direction.
      - {of: limb, shape: branch, from: [0, 0, 0], to: [0.11, 0.8, -0.05], radius: [0.125, 0.105],
         material: &rough {color: "#5c5842", grain: {size: 0.12, color: "#1a1c10", bump: 0.8}}}
      - {of: limb, shape: branch, from: [0.11, 0.8, -0.05], to: [0, 1.6, 0], radius: [0.105, 0.101], material: *rough}
    foot: [0, 0, 0]
    vary: {angle: 24, scale: 0.11, drop: 0.06}
    foliage: {leaf: oak, size: 0.13, twig: 2.1}
    material: {color: "#6a8c2e"}
