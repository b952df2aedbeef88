# A tree by the water, from lush to bare: seven maps share one ratio, and the sweep lowers it.
# After Wang Xingyuan and Liu Bo, whose fixed points these are.

image: {width: 960, height: 720, samples: 16}
camera: {position: [0.3, 0.3, 7.2], look_at: [0.05, 0.05, 0], fov: 31}

lights:
  - {type: sun, azimuth: -35, elevation: 25, color: [1, 0.9, 0.72], intensity: 1.3}
sky: {clouds: {cover: 0.35, seed: 5}}
ground: {height: 0, water: {ripples: 0.012, size: 0.12}}

objects:
  - ifs:
      maps:
        - {scale: 0.5, fixed_point: [0.95, -0.44]}
        - {scale: 0.5, fixed_point: [0.3, -0.4]}
        - {scale: 0.5, fixed_point: [-0.3, -0.4]}
        - {scale: 0.5, fixed_point: [-0.85, -0.44]}
        - {scale: 0.5, fixed_point: [0.28, -0.95]}
        - {scale: 0.5, fixed_point: [0.3, 0.2]}
        - {scale: 0.5, fixed_point: [0.28, 0.8]}
    method: random
    points: 120000
    transform: [{translate: [0, 0.95, 0]}]  # the foot of the trunk is the fifth fixed point
    material: {color: "#3f8f35"}

sweep:
  objects.0.ifs.maps.*.scale: [0.44, 0.39, 0.34, 0.28]
  objects.0.material.color: ["#3f8f35", "#8fa12c", "#cf7424", "#5e4635"]
