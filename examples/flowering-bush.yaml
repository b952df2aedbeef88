# A shrub in flower, from an L-system with chances. The unit is a metre. It is at its best with --denoise.

image: {width: 1280, height: 720, samples: 8, bounces: 3, exposure: 0.2}
camera: {position: [0.2, 1.2, 5.2], look_at: [0, 0.9, 0], fov: 25, aperture: 0.03, focus: 4.5}
lights: [{type: sun, azimuth: -68, elevation: 36, color: [1, 0.93, 0.8], intensity: 2.4, size: 1.5}]
sky: {zenith: [0.25, 0.45, 0.9], horizon: [0.7, 0.8, 0.92], intensity: 0.8, clouds: {cover: 0.3}}
fog: {half_distance: 500}
ground: {height: 0, patches: {colors: ["#3c5220", "#5c7028"], size: 1}}

objects:
  - lsystem:
      axiom: "S(13)"
      rules:
        # Stems rise from the root, each leaning further out than the last.
        - "S(n) : n > 0 -> [&(n * 4.3) A(0.9 - n / 80)] /(137.5) S(n - 1)"
        # A shoot forks in two or in three, until it is thin. Then it ends in leaves, and perhaps in flowers.
        - "A(s) : s > 0.19 -> !(0.028 * s * s) F(0.3 * s) &(7) F(0.2 * s) /(100) [&(34) A(0.7 * s)] ^(16) A(0.8 * s) : 2"
        - "A(s) : s > 0.19 -> !(0.028 * s * s) F(0.42 * s) [&(36) A(0.66 * s)] /(130) [&(30) A(0.72 * s)] /(110) &(18) A(0.78 * s) : 3"
        - "A(s) : s <= 0.19 -> W(5) F(0.03) T(11) : 4"
        - "A(s) : s <= 0.19 -> W(8) : 5"
        - "W(n) : n > 0 -> F(0.016) [^(38 + 6 * n) L] /(137.5) W(n - 1)"
        # A truss of flowers, and one flower of five petals.
        - "T(n) : n > 0 -> [&(26 * sqrt(n - 1)) !(0.002) F(0.042) K] /(137.5) T(n - 1)"
        - "K -> E [&(62) P] /(72) [&(62) P] /(72) [&(62) P] /(72) [&(62) P] /(72) [&(62) P]"
      shapes:
        L: {leaf: beech, size: 0.085, material: {color: "#3f6e24", specular: 0.5, roughness: 0.35, translucency: 0.3, tint: 0.25}}
        P: {leaf: beech, size: 0.027, material: {color: "#fc9cc0", translucency: 0.4, tint: 0.12}}
        E: {shape: sphere, radius: 0.004, material: {color: "#f8e070"}}
      seed: 1
    depth: 40
    material: {color: "#5c4632"}

  - {plant: grass, foliage: {size: 0.15}, scatter: {count: 7000, region: {min: [-6, -10], max: [6, 2.5]}, scale: [0.6, 1.3]}}

  # Daisies. Every copy makes its own choices.
  - lsystem:
      axiom: "!(0.003) AAAA E P(13)"
      rules: ["A -> F(0.045) &(9) /(70) : 1", "A -> F(0.06) +(8) : 1", "A -> F(0.02) : 1", "P(n) : n > 0 -> [&(80) L] /(360 / 13) P(n - 1)"]
      shapes:
        L: {leaf: willow, size: 0.026, material: {color: "#ffffff", translucency: 0.3}}
        E: {shape: sphere, radius: 0.006, material: {color: "#f0c020"}}
    depth: 14
    scatter: {count: 1500, region: {min: [-5, -8], max: [5, 1.6]}, density: {clumps: 0.8}, tint: 0.02}

  - {plant: oak, scatter: {count: 26, region: {min: [-34, -75], max: [34, -45]}, scale: [0.5, 0.9], spacing: 5}}
