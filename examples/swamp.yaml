# Dragon curves float on a swamp, and a pyramid and trees fade into the fog.

image: {width: 1280, height: 720, samples: 16, bounces: 3, exposure: 0.5, clamp: 2}  # the clamp holds back glints
camera: {position: [0, 1.3, 10], look_at: [0, 1.5, 0], fov: 36}

lights:
  - {type: sun, azimuth: -118, elevation: 8, intensity: 4, size: 2}
sky: {daylight: {haze: 4}}
fog: {half_distance: 320}
mist: {density: 0.016, color: [0.75, 0.85, 0.75], anisotropy: 0.4, top: 0.6}
ground: {height: 0, water: {ripples: 0.006, size: 0.2}, material: {color: "#0c140b"}}

objects:
  - ifs: dragon
    transform: [{rotate: {axis: [1, 0, 0], angle: -90}}]  # from the xy-plane onto the water
    material: {color: "#6f9f2a", grain: {size: 0.2, color: "#2c4a18"}}
    scatter: {count: 190, region: {min: [-14, -16], max: [14, 7]}, scale: [0.5, 1.3], spacing: 1.3, tint: 0.35}

  - ifs: sierpinski-pyramid
    primitive: hull
    depth: 5
    transform: [{scale: 4.4}, {rotate: {axis: [0, 1, 0], angle: 28}}, {translate: [2.8, 0, -11]}]
    material: {color: "#d9b070", grain: {size: 0.6, color: "#5a6a38", amount: 0.7}}

  - ifs:
      maps:
        - {scale: 0.7, rotate: {axis: [0.15, 1, 0.05], angle: 137}, translate: [0, 1, 0]}
        - {scale: 0.66, rotate: {axis: [0, 0.4, 1], angle: 56}, translate: [0, 0.78, 0]}
        - {scale: 0.62, rotate: {axis: [0.87, 0.4, -0.5], angle: 54}, translate: [0, 0.9, 0]}
        - {scale: 0.58, rotate: {axis: [-0.87, 0.4, -0.5], angle: 58}, translate: [0, 1, 0]}
    condensation: {shape: branch, from: [0, 0, 0], to: [0, 1, 0], radius: [0.11, 0.07], material: {color: "#3a2c20", grain: {size: [0.08, 0.5, 0.08], bump: 1}}}
    generator: {min: [-0.5, 0, -0.05], max: [0.5, 1.5, 0.05]}
    depth: 7
    transform: [{scale: 1.6}]
    material: {color: "#4f7f2c", translucency: 0.35, tint: 0.3}
    scatter:
      count: 110
      region: {min: [-45, -75], max: [45, -4]}
      scale: [0.7, 1.3]
      spacing: 3.5
      seed: 3
      clearing: {center: [-2, -5], radius: 11}
