# A silver birch: a slender white trunk, steep branches and hanging twigs. This is what `plant: birch` stands for, in metres.

camera: {elevation: 3}

objects:
  - ifs:
      name: birch
      # Each set is one length of wood, and the maps that say what grows from it. The stiff map carries it on.
      sets:
        tree:
          - {of: bole, scale: 1, rotate: {tilt: 4}, translate: [0.03, 1.6, 0], stiffness: 0.7}
        bole:
          - {of: trunk, scale: 1, rotate: {roll: 90, tilt: 3}, translate: [0, 1.7, 0], stiffness: 0.7}
        trunk:
          - {of: crown, scale: 1, rotate: {roll: 70, tilt: 4}, translate: [0, 2.4, 0], stiffness: 0.7, droop: -0.3}
          - {of: limb, scale: 0.6, rotate: {tilt: 55}, translate: [0, 0.5, 0]}
          - {of: limb, scale: 0.75, rotate: {tilt: 50, turn: 130}, translate: [0, 1.3, 0]}
          - {of: limb, scale: 0.9, rotate: {tilt: 45, turn: 250}, translate: [0, 2, 0]}
        crown:
          - {scale: 0.89, rotate: {roll: 67}, translate: [0, 1.25, 0], stiffness: 0.6, droop: -0.3}
          - {of: limb, scale: 1.1, rotate: {tilt: 42}, translate: [0, 0.3, 0]}
          - {of: limb, scale: 1.25, rotate: {tilt: 30, turn: 125}, translate: [0, 0.75, 0]}
          - {of: limb, scale: 1.1, rotate: {tilt: 38, turn: 235}, translate: [0, 1.15, 0]}
        limb:
          - {scale: 0.84, rotate: {roll: 137, tilt: 4}, translate: [0, 0.8, 0], stiffness: 0.4, droop: 0.06}
          - {scale: 0.54, rotate: {tilt: 42}, translate: [0, 0.8, 0]}
          - {of: twig, scale: 1.5, rotate: {tilt: 70, turn: 180}, translate: [0, 0.7, 0], droop: 0.35}
        twig:
          - {scale: 0.88, rotate: {roll: 137}, translate: [0, 0.2, 0], stiffness: 0.3, droop: 0.45}
          - {scale: 0.22, rotate: {tilt: 50}, translate: [0, 0.2, 0]}
          - {scale: 0.1, rotate: {tilt: 50, turn: 170}, translate: [0, 0.1, 0]}
    condensation:
      - {of: tree, shape: branch, from: [0, -0.4, 0], to: [0.01, 0.5, 0], radius: [0.22, 0.145],
         material: {color: "#b8b2a4", grain: {size: [0.07, 0.2, 0.07], color: "#16130f", bump: 1, furrows: 0.7}}}
      - {of: tree, shape: branch, from: [0, 0, 0], to: [0.03, 1.6, 0], radius: [0.16, 0.138],
         material: &white {color: "#e4e0d6", grain: {size: [0.15, 0.065, 0.15], color: "#14110e", bump: 0.25, furrows: 0.25}}}
      - {of: bole, shape: branch, from: [0, 0, 0], to: [0, 1.7, 0], radius: [0.138, 0.125], material: *white}
      - {of: trunk, shape: branch, from: [0, 0, 0], to: [0, 2.4, 0], radius: [0.125, 0.105], material: *white}
      - {of: crown, shape: branch, from: [0, 0, 0], to: [0, 1.25, 0], radius: [0.105, 0.0935], material: *white}
      - {of: limb, shape: branch, from: [0, 0, 0], to: [0, 0.8, 0], radius: [0.03, 0.025], material: {color: "#5a4c42"}}
      - {of: twig, shape: branch, from: [0, 0, 0], to: [0, 0.2, 0], radius: [0.0035, 0.003], material: {color: "#46302a"}}
    foot: [0, 0, 0]
    vary: {angle: 18, scale: 0.12, drop: 0.08}
    foliage: {leaf: birch, size: 0.08, twig: 2.4}
    material: {color: "#86a83a"}
