# Two methods in one scene, after Wang Xingyuan and Liu Bo: ferns by random iteration grow from the holes of a carpet
# by deterministic iteration. It is at its best with --denoise.

image: {width: 1280, height: 720, samples: 5, bounces: 2, clamp: 3}
camera: {position: [6.2, 3.9, 9.6], look_at: [0, 0.95, 0], fov: 43}

lights: [{type: sun, azimuth: -62, elevation: 27, color: [1, 0.86, 0.62], intensity: 3, size: 1}]
sky: {zenith: [0.03, 0.14, 0.55], horizon: [0.45, 0.6, 0.8], intensity: 0.8, clouds: {cover: 0.35, seed: 2}}
fog: {half_distance: 900}
ground: {height: 0, patches: {colors: ["#706430", "#807438"], size: 2}}

objects:
  - ifs: sierpinski-carpet
    primitive: cube
    generator: {min: [0, 0, 0], max: [1, 1, 1]}
    depth: 4
    # The code lies in the xy-plane: centre it, then lay it down.
    transform: [{translate: [-0.5, -0.5, 0]}, {scale: [9, 9, 30]}, {rotate: {axis: [1, 0, 0], angle: -90}}]
    material: {color: "#b4b0a4", grain: {size: 0.7, color: "#747060", amount: 0.6}}

  - &fern
    ifs: fern-3d
    method: random
    points: 250000
    transform: [{scale: 0.46}, {rotate: {axis: [1, 0, 0], angle: 24}}]
    material: {color: "#88bc44", translucency: 0.45}
    scatter: {count: 9, region: {min: [-0.4, -0.4], max: [0.4, 0.4]}, scale: [0.7, 1.15], tint: 0.25, seed: 3}
  - <<: *fern  # four lanes leave only the smaller holes to plant
    scatter:
      count: 48
      region: {min: [-3.25, -3.25], max: [3.25, 3.25]}
      scale: [0.22, 0.4]
      avoid: [{path: [[-1.5, -4], [-1.5, 4]], width: 2.5}, {path: [[1.5, -4], [1.5, 4]], width: 2.5},
              {path: [[-4, -1.5], [4, -1.5]], width: 2.5}, {path: [[-4, 1.5], [4, 1.5]], width: 2.5}]

  - {plant: grass, material: {color: "#a09858"}, scatter: {count: 24000, region: {min: [-34, -28], max: [9, 8]}, scale: [0.7, 1]}}
  - {plant: oak, scatter: {count: 120, region: {min: [-230, -170], max: [40, -100]}, scale: [0.4, 0.8], density: {clumps: 25}}}
