# A tree by the water, from lush to bare: seven maps share one ratio, and the sweep lowers it.
# After Wang Xingyuan and Liu Bo, whose fixed points these are.

image: {width: 960, height: 720, samples: 8, exposure: 0.4}
camera: {position: [1.6, 0.22, 7.6], look_at: [0.1, 0.25, 0], fov: 29}

lights:
  - {type: sun, azimuth: -55, elevation: 25, intensity: 3, size: 1}
sky: {daylight: true, intensity: 1.3}
fog: {half_distance: 150}
ground:
  height: -3.1
  terrain: {relief: 7, size: 40, seed: 3}
  water: {level: 0, ripples: 0.006, size: 0.08}
  material: {color: "#4c6a30", grain: {size: 0.8}}

objects:
  - &tree
    ifs:
      maps:
        - {scale: 0.5, fixed_point: [0.95, -0.44]}
        - {scale: 0.5, fixed_point: [0.3, -0.4]}
        - {scale: 0.5, fixed_point: [-0.3, -0.4]}
        - {scale: 0.5, fixed_point: [-0.85, -0.44]}
        - {scale: 0.5, fixed_point: [0.28, -0.95]}
        - {scale: 0.5, fixed_point: [0.3, 0.2]}
        - {scale: 0.5, fixed_point: [0.28, 0.8]}
      lift: [[0.45, 0], [0.45, 0.35], [0.45, -0.25], [0.45, 0.1], [0.45, 0], [0.45, -0.1], [0.45, 0]]  # gives it depth
    method: random
    points: 200000
    transform: [{translate: [0, 0.95, 0]}]  # the foot of the trunk is the fifth fixed point
    material:
      color: {by: address, table: {"5 5": "#3a2c20", "5 7": "#3a2c20"}, default: "#3f8f35"}
      translucency: 0.3
      tint: 0.4

  # Its kin, on the far shores.
  - <<: *tree
    points: 3000
    transform: []
    scatter: {count: 4000, region: {min: [-60, -90], max: [35, -14]}, scale: [0.3, 0.55], tint: 0.3}

sweep:
  objects.*.ifs.maps.*.scale: [0.46, 0.41, 0.36, 0.29]
  objects.*.material.color.default: ["#7fb23a", "#3f7f35", "#d97a24", "#6e5645"]
  ground.material.color: ["#6a8a3a", "#5f7030", "#7a6234", "#eef2f8"]
  lights.0.elevation: [25, 50, 14, 18]
