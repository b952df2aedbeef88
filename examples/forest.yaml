# A lake among wooded hills, at dawn. The unit is a metre. Each species is a piece of trunk (the condensation set)
# and the few maps that repeat it. Copies share their geometry, and far ones share coarser levels of it.
# It is at its best with --denoise.

image: {width: 1280, height: 720, samples: 12, bounces: 3, exposure: 0.1}
camera: {position: [-404, 5.9, 61], look_at: [-398, 6.5, 0], fov: 36}

lights:
  - {type: sun, azimuth: 122, elevation: 10, intensity: 4.5, size: 1}
sky: {daylight: {haze: 3}, intensity: 1.3}
fog: {half_distance: 3200}
mist: {density: 0.0016, color: [0.95, 0.95, 0.95], anisotropy: 0.6, top: 4.5}
ground:
  height: -47.4
  terrain: {relief: 130, size: 300, roughness: 0.52, seed: 3}
  water: {level: 0, ripples: 0.005, size: 0.5}
  patches: {colors: ["#2c2a18", "#39401c", "#4a3f24", "#2c3a1a"], size: 2}
  material: {grain: {size: 0.25, bump: 1}}

objects:
  # Spruce: drooping boughs, each a flattened copy of the tree, ever smaller up the trunk.
  - ifs:
      maps:
        - {scale: 0.93, rotate: {axis: [0, 1, 0], angle: 67}, translate: [0, 0.07, 0]}
        - {matrix: [0, -0.21, 0, 0.2, -0.07, 0, 0, 0, 0.46], translate: [0, 0.15, 0]}
        - {matrix: [0, 0, 0.42, 0.2, -0.05, 0, 0, 0.19, 0], translate: [0, 0.165, 0]}
        - {matrix: [0, 0.17, 0, 0.2, -0.08, 0, 0, 0, -0.44], translate: [0, 0.185, 0]}
        - {matrix: [0, 0, -0.42, 0.2, -0.04, 0, 0, -0.2, 0], translate: [0, 0.2, 0]}
    condensation:
      {shape: branch, from: [0, 0, 0], to: [0, 0.07, 0], radius: [0.011, 0.0102],
       material: {color: "#4a3a2e", grain: {size: [0.06, 0.2, 0.06], bump: 1}}}
    generator: {min: [-0.3, 0.1, -0.3], max: [0.3, 1.1, 0.3]}
    transform: [{scale: 21}]
    material: {color: "#3c5a30", tint: 0.3}
    scatter:
      count: 17000
      region: &hills {min: [-900, -900], max: [60, 58]}  # [x, z]
      scale: [0.5, 1.2]
      spacing: 3.6
      tint: 0.3
      heights: &dry [0.8, 999]
      clearing: {center: [-394, 52], radius: 34}

  # Beech: a crooked trunk, three boughs and a leader, and a flat leaf at the end of the last twig.
  - ifs:
      maps:
        - {scale: 0.68, rotate: {axis: [0.14, 1, 0.08], angle: 137}, translate: [0.03, 1, 0]}
        - {scale: 0.56, rotate: {axis: [0, 0.5, 1], angle: 62}, translate: [0.03, 0.72, 0]}
        - {scale: 0.53, rotate: {axis: [0.87, -0.4, -0.5], angle: 50}, translate: [0.03, 0.86, 0]}
        - {scale: 0.56, rotate: {axis: [-0.87, 0.6, -0.5], angle: 60}, translate: [0.03, 0.98, 0]}
    condensation:
      - {shape: branch, from: [0, -0.05, 0], to: [-0.01, 0.12, 0], radius: [0.09, 0.064],
         material: &beech {color: "#6b6254", grain: {size: [0.1, 0.7, 0.1], bump: 0.8}}}
      - {shape: branch, from: [-0.01, 0.11, 0], to: [0.04, 0.6, 0.02], radius: [0.064, 0.056], material: *beech}
      - {shape: branch, from: [0.04, 0.59, 0.02], to: [0.03, 1.02, 0], radius: [0.056, 0.052], material: *beech}
    generator: {min: [-0.8, 0.6, -0.03], max: [0.8, 3.2, 0.03]}
    detail: 3
    transform: [{scale: 4.6}]
    material: {color: "#7a9230", translucency: 0.4, tint: 0.3}
    scatter:
      {count: 2500, region: *hills, scale: [0.6, 1.25], spacing: 4, tint: 0.4, heights: [0.5, 40],
       clearing: {center: [-394, 52], radius: 28}}

  # Birch: a pale, slender trunk under steep boughs.
  - ifs: &birch-code
      maps:
        - {scale: 0.8, rotate: {axis: [0.04, 1, 0], angle: 131}, translate: [0.02, 1, 0]}
        - {scale: 0.42, rotate: {axis: [0, 0.3, 1], angle: 44}, translate: [0.02, 0.9, 0]}
        - {scale: 0.4, rotate: {axis: [0.3, 0.3, -1], angle: 52}, translate: [0.02, 1.25, 0]}
        - {scale: 0.38, rotate: {axis: [1, 0.3, 0], angle: 56}, translate: [0.02, 1.5, 0]}
    condensation: &birch-trunk
      - {shape: branch, from: [0, -0.05, 0], to: [0.05, 0.55, 0.02], radius: [0.044, 0.036],
         material: &birch {color: "#e6e0d2", grain: {size: [0.3, 0.07, 0.3], color: "#1c1814", bump: 0.3}}}
      - {shape: branch, from: [0.05, 0.54, 0.02], to: [0.02, 1.01, 0], radius: [0.036, 0.034], material: *birch}
    generator: &birch-leaf {min: [-1.5, 1, -0.03], max: [1.5, 5, 0.03]}
    detail: 4
    transform: [{scale: 3.2}]
    material: &yellow {color: "#c4a834", translucency: 0.45, tint: 0.3}
    scatter:
      {count: 1500, region: *hills, scale: [0.5, 1.1], spacing: 2.5, tint: 0.3, heights: [0.3, 12],
       clearing: {center: [-394, 52], radius: 24}}

  # A few on the bank, to frame the view.
  - ifs: *birch-code
    condensation: *birch-trunk
    generator: *birch-leaf
    detail: 8
    transform: [{scale: 2.6}]
    material: *yellow
    scatter: {count: 4, region: {min: [-413, 40], max: [-408, 49]}, scale: [0.7, 1.1], spacing: 1.6, seed: 1}

  # Undergrowth.
  - ifs: fern-3d
    transform: [{scale: 0.085}, {rotate: {axis: [1, 0, 0], angle: 22}}]
    material: {color: "#6f9434", translucency: 0.4}
    scatter: {count: 3500, region: {min: [-420, 34], max: [-388, 60]}, scale: [0.4, 1.2], tint: 0.4, heights: [0.1, 99]}
