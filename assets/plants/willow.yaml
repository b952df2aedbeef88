# A weeping willow: arching limbs, and curtains of long strands. This is what `plant: willow` stands for, in metres.

camera: {elevation: 3}

objects:
  - ifs:
      name: willow
      # Each set is one length of wood, and the maps that say what grows from it. The stiff map carries it on.
      sets:
        tree:
          - {of: limb, scale: 1, rotate: {tilt: 10}, translate: [0.2, 2.3, 0], stiffness: 0.3}
          - {of: limb, scale: 1, rotate: {roll: 60, tilt: 38, turn: 80}, translate: [0.2, 2.3, 0], stiffness: 0.3}
          - {of: limb, scale: 0.95, rotate: {roll: 200, tilt: 42, turn: 200}, translate: [0.18, 2, 0], stiffness: 0.3}
          - {of: limb, scale: 0.95, rotate: {roll: 120, tilt: 40, turn: 320}, translate: [0.2, 2.2, 0], stiffness: 0.3}
        limb:
          - {of: bough, scale: 1, rotate: {roll: 137, tilt: 14}, translate: [0, 2.4, 0], stiffness: 0.1}
          - {of: bough, scale: 0.85, rotate: {tilt: 36, turn: 180}, translate: [0, 2.4, 0]}
        bough:
          - {of: fork, scale: 1, rotate: {roll: 100, tilt: 14}, translate: [0, 1.8, 0], stiffness: 0.1}
          - {of: fork, scale: 0.9, rotate: {tilt: 42, turn: 180}, translate: [0, 1.8, 0]}
          - {of: arch, scale: 0.9, rotate: {tilt: 60, turn: 70}, translate: [0, 1.2, 0]}
        fork:
          - {of: arch, scale: 1, rotate: {tilt: 15}, translate: [0, 1.3, 0], stiffness: 0.1}
          - {of: arch, scale: 1, rotate: {tilt: 48, turn: 130}, translate: [0, 1.3, 0]}
          - {of: arch, scale: 0.9, rotate: {tilt: 55, turn: 250}, translate: [0, 0.9, 0]}
        arch:
          - {scale: 0.85, rotate: {roll: 137}, translate: [0, 0.55, 0], stiffness: 0.3, droop: 0.13}
          - {scale: 0.55, rotate: {tilt: 50, turn: 180}, translate: [0, 0.5, 0]}
          - {of: strand, scale: 1.25, rotate: {tilt: 60}, translate: [0, 0.55, 0], droop: 0.45}
        strand:
          - {scale: 0.96, rotate: {roll: 137}, translate: [0, 0.2, 0], stiffness: 0.7, droop: 0.5}
          - {scale: 0.01, rotate: {tilt: 35}, translate: [0, 0.2, 0]}
          - {scale: 0.01, rotate: {tilt: 35, turn: 180}, translate: [0, 0.1, 0]}
    condensation:
      - {of: tree, shape: branch, from: [-0.05, -0.5, 0], to: [0.2, 2.3, 0], radius: [0.55, 0.36],
         material: &bark {color: "#756a56", grain: {size: [0.08, 0.6, 0.08], bump: 0.9, furrows: 1}}}
      - {of: limb, shape: branch, from: [0, 0, 0], to: [0, 2.4, 0], radius: [0.22, 0.15], material: *bark}
      - {of: bough, shape: branch, from: [0, 0, 0], to: [0, 1.8, 0], radius: [0.15, 0.085], material: *bark}
      - {of: fork, shape: branch, from: [0, 0, 0], to: [0, 1.3, 0], radius: [0.085, 0.035], material: *bark}
      - {of: arch, shape: branch, from: [0, 0, 0], to: [0, 0.55, 0], radius: [0.03, 0.0255], material: {color: "#6e6238"}}
      - {of: strand, shape: branch, from: [0, 0, 0], to: [0, 0.2, 0], radius: [0.004, 0.0038], material: {color: "#a09440"}}
    foot: [0, 0, 0]
    vary: {angle: 18, scale: 0.12, drop: 0.05}
    foliage: {leaf: willow, size: 0.17, twig: 6}
    material: {color: "#9ab450"}
