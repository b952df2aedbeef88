# Dragon curves float on a swamp, and a pyramid and trees fade into the fog.

image: {width: 1280, height: 720, samples: 32, clamp: 0.8}  # the clamp holds back the sun's glints off the water
camera: {position: [0, 1.9, 10], look_at: [0, 1.1, 0], fov: 36}

lights:
  - {type: sun, azimuth: -65, elevation: 22, color: [1, 0.86, 0.62], intensity: 1.6, size: 4}
sky: {zenith: [0.3, 0.42, 0.48], horizon: [0.68, 0.72, 0.62], clouds: {cover: 0.5, seed: 4}}
fog: {half_distance: 55}
ground: {height: 0, water: {ripples: 0.015, size: 0.3}, material: {color: "#1d2a1c"}}

objects:
  - ifs: dragon
    transform: [{rotate: {axis: [1, 0, 0], angle: -90}}]  # from the xy-plane onto the water
    material: {color: "#5f8f2a"}
    scatter: {count: 190, region: {min: [-14, -16], max: [14, 7]}, scale: [0.5, 1.3], spacing: 1.3, tint: 0.35}

  - ifs: sierpinski-pyramid
    transform: [{scale: 3.6}, {rotate: {axis: [0, 1, 0], angle: 28}}, {translate: [2.8, 0, -11]}]
    material: {color: "#c99a5b"}

  - ifs:
      maps:
        - {scale: 0.7, rotate: {axis: [0.15, 1, 0.05], angle: 137}, translate: [0, 1, 0]}
        - {scale: 0.66, rotate: {axis: [0, 0.4, 1], angle: 56}, translate: [0, 0.78, 0]}
        - {scale: 0.62, rotate: {axis: [0.87, 0.4, -0.5], angle: 54}, translate: [0, 0.9, 0]}
        - {scale: 0.58, rotate: {axis: [-0.87, 0.4, -0.5], angle: 58}, translate: [0, 1, 0]}
    condensation: {shape: branch, from: [0, 0, 0], to: [0, 1, 0], radius: [0.11, 0.07], material: {color: "#3a2c20"}}
    generator: {min: [-0.5, 0, -0.05], max: [0.5, 1.5, 0.05]}
    depth: 7
    transform: [{scale: 1.6}]
    material: {color: "#4f7f2c", translucency: 0.35}
    scatter:
      count: 40
      region: {min: [-35, -60], max: [35, -4]}
      scale: [0.7, 1.3]
      spacing: 3.5
      seed: 3
      clearing: {center: [2.8, -7], radius: 7.5}
