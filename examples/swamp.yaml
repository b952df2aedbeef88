# Dragon curves float on a swamp, and a pyramid and trees fade into the fog.

image: {width: 1280, height: 720, samples: 24}
camera: {position: [0, 1.9, 10], look_at: [0, 1.1, 0], fov: 36}

lights:
  - {type: sun, azimuth: -65, elevation: 22, color: [1, 0.86, 0.62], intensity: 1.6, size: 4}
sky: {zenith: [0.3, 0.42, 0.48], horizon: [0.68, 0.72, 0.62], clouds: {cover: 0.5, seed: 4}}
fog: {half_distance: 60}
ground: {height: 0, water: {ripples: 0.015, size: 0.3}, material: {color: "#1d2a1c"}}

objects:
  - ifs: dragon
    transform: [{rotate: {axis: [1, 0, 0], angle: -90}}]  # from the xy-plane onto the water
    material: {color: "#5f8f2a"}
    scatter: {count: 190, region: {min: [-14, -16], max: [14, 7]}, scale: [0.5, 1.3], spacing: 1.3, tint: 0.35}

  - ifs: sierpinski-pyramid
    transform: [{scale: 3.6}, {rotate: {axis: [0, 1, 0], angle: 28}}, {translate: [2.8, 0, -11]}]
    material: {color: "#c99a5b"}

  - ifs: sphere-tree
    leaves: beads
    detail: 2
    transform: [{scale: 0.055}]
    material: {color: {by: address, table: {"1": "#4a3626"}, default: "#3c6b2c"}}  # the first map is the trunk
    scatter:
      count: 70
      region: {min: [-30, -45], max: [30, -3]}
      scale: [0.7, 1.3]
      spacing: 0.5
      seed: 3
      clearing: {center: [2.8, -7], radius: 7.5}
