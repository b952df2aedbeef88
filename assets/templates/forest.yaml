# A forest in mist. Copies share their geometry, so thousands cost little more than one.

image: {width: 1280, height: 720, samples: 64}
camera: {position: [0, 1.1, 9], look_at: [0, 1.7, 0], fov: 40}

lights:
  - {type: sun, azimuth: -75, elevation: 24, color: [1, 0.82, 0.58], intensity: 1.8, size: 2}
sky: {clouds: {cover: 0.4}}
fog: {half_distance: 90}
ground:
  height: 0
  patches: {colors: ["#66773c", "#7d8446", "#566c36"], size: 1.5}

objects:
  - ifs:
      maps:
        - {scale: 0.72, rotate: {axis: [0.08, 1, 0.04], angle: 137}, translate: [0, 1, 0]}
        - {scale: 0.62, rotate: {axis: [0, 0.4, 1], angle: 54}, translate: [0, 0.75, 0]}
        - {scale: 0.6, rotate: {axis: [0.87, 0.4, -0.5], angle: 52}, translate: [0, 0.85, 0]}
        - {scale: 0.58, rotate: {axis: [-0.87, 0.4, -0.5], angle: 56}, translate: [0, 0.95, 0]}
    condensation: {shape: branch, from: [0, 0, 0], to: [0, 1, 0], radius: [0.085, 0.06]}
    generator: {min: [-0.45, 0, -0.08], max: [0.45, 1.7, 0.08]}
    depth: 7
    material: {color: "#6b9a34", translucency: 0.35}
    scatter:
      count: 400
      region: {min: [-40, -70], max: [40, 10]}  # [x, z]
      scale: [0.8, 1.4]
      spacing: 2.4
      tint: 0.3
      clearing: {center: [0, 7], radius: 8}  # room for the camera

  - ifs: fern-3d
    material: {color: "#4f8f35", translucency: 0.3}
    transform: [{scale: 0.06}]
    scatter: {count: 700, region: {min: [-9, -6], max: [9, 5.5]}, scale: [0.6, 1.3], seed: 1}
