# A male fern: a shuttlecock of arching fronds. This is what `plant: fern` stands for, in metres.

camera: {elevation: 25}

objects:
  - ifs:
      name: fern
      sets:
        crown:
          - {of: stalk, scale: 1, rotate: {tilt: 28, turn: 0}}
          - {of: stalk, scale: 0.9, rotate: {tilt: 14, turn: 35}}
          - {of: stalk, scale: 0.95, rotate: {tilt: 36, turn: 65}}
          - {of: stalk, scale: 1, rotate: {tilt: 22, turn: 100}}
          - {of: stalk, scale: 0.8, rotate: {tilt: 9, turn: 140}}
          - {of: stalk, scale: 1, rotate: {tilt: 30, turn: 165}}
          - {of: stalk, scale: 0.9, rotate: {tilt: 17, turn: 200}}
          - {of: stalk, scale: 0.85, rotate: {tilt: 40, turn: 230}}
          - {of: stalk, scale: 1, rotate: {tilt: 24, turn: 262}}
          - {of: stalk, scale: 0.9, rotate: {tilt: 12, turn: 295}}
          - {of: stalk, scale: 0.95, rotate: {tilt: 32, turn: 325}}
        stalk:
          - {of: frond, scale: 1, rotate: {tilt: 4}, translate: [0, 0.17, 0], stiffness: 0.6}
        frond:  # itself, a little smaller and bent further out, and a leaflet to each side
          - {scale: 0.93, rotate: {tilt: 2.4}, translate: [0, 0.058, 0], stiffness: 0.85}
          - {of: pinna, scale: 0.2, rotate: 78, translate: [0, 0.028, 0], stiffness: 0.5}
          - {of: pinna, scale: 0.2, rotate: -78, translate: [0, 0.05, 0], stiffness: 0.5}
        pinna:
          - {scale: 0.91, rotate: {tilt: 2}, translate: [0, 0.075, 0], stiffness: 0.85}
          - {scale: 0.1, rotate: 62, translate: [0, 0.03, 0], stiffness: 0.3}
          - {scale: 0.1, rotate: -62, translate: [0, 0.06, 0], stiffness: 0.3}
    condensation:
      - {of: stalk, shape: branch, from: [0, -0.05, 0], to: [0, 0.17, 0], radius: [0.005, 0.0035], material: {color: "#6a5428"}}
      - {of: frond, shape: branch, from: [0, 0, 0], to: [0, 0.058, 0], radius: [0.0035, 0.00325], material: {color: "#6e7a30"}}
    foot: [0, 0, 0]
    vary: {angle: 16, scale: 0.2, drop: 0.03}
    foliage: {leaf: oak, size: 0.016, twig: 1.5}
    material: {color: "#5f9632", specular: 0.3, tint: 0.1}
