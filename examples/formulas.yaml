# Two sets that are made of each other: a curl bears plumes, and a plume bears curls. Formulas draw their stalks, and
# a variation bends the plume.
image: {width: 1280, height: 720, samples: 24}
camera: {azimuth: 0, elevation: 62}
lights:
  - {type: point, position: [-1, 2.2, -2.2], radius: 0.25, color: [1, 0.9, 0.75], intensity: 14}
  - {type: point, position: [3, 2.5, 1.5], radius: 1, color: [1, 0.9, 0.8], intensity: 12}
ground: {height: -0.04, material: {color: "#0c2c30", grain: {size: 0.01, amount: 0.4}}}
objects:
  - ifs:
      sets:
        curl:
          - {scale: 0.94, rotate: -17, translate: [0, 0.3]}
          - {of: plume, scale: 0.42, rotate: 62, translate: [0, 0.1]}
          - {of: plume, scale: [-0.2, 0.2], rotate: -60, translate: [0, 0.2]}
          - {formula: ["0.012 * x - 0.012 * sin(pi * y / 1.3)", "0.3 * abs(y) / 1.3"]}
        plume:
          - {scale: 0.8, rotate: -7, translate: [0, 0.3], variations: {linear: 0.9, sinusoidal: 0.15}}
          - {of: curl, scale: 0.15, rotate: -30, translate: [0, 0.25]}
          - {of: curl, scale: [-0.15, 0.15], rotate: 30, translate: [0, 0.25]}
          - {formula: ["0.02 * x", "0.22 * y"]}
    transform: {rotate: {axis: [1, 0, 0], angle: -90}}
    detail: 2
    material: {color: "#ffd890", metal: true, roughness: 0.35}
