# Two sets that are made of each other, by an affine map, a formula and a variation.
image: {width: 1280, height: 720, samples: 24}
camera: {azimuth: 12, elevation: 8}
objects:
  - ifs:
      sets:
        frond:
          - {scale: 0.88, rotate: -9, translate: [0, 0.3]}
          - {of: plume, scale: 0.42, rotate: 55, translate: [0, 0.1]}
          - {of: plume, scale: [-0.3, 0.3], rotate: -60, translate: [0, 0.15]}
          - {formula: ["0.02 * sin(x)", "0.3 * y / 1.7"]}
        plume:
          - {scale: 0.8, rotate: 14, translate: [0, 0.3], variations: {linear: 0.9, sinusoidal: 0.15}}
          - {of: frond, scale: 0.3, rotate: -45}
          - {of: frond, scale: [-0.25, 0.25], rotate: 50}
          - {formula: [0, "0.25 * y"]}
    material: {translucency: 0.2}
