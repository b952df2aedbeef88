# A path through a wood, in metres. No two trees are alike, and thousands take little more memory than one.
# For a quick look, add --resolution 480x270 --spp 2; for a clean picture, --denoise.

image: {width: 1280, height: 720, samples: 6, bounces: 2, exposure: 0.6, clamp: 3}
camera: {position: [0, 1.7, 12], look_at: [0, 3.2, -8], fov: 45}

lights: [{type: sun, azimuth: -115, elevation: 32, intensity: 5}]
sky: {daylight: true, intensity: 1.6}
fog: {half_distance: 900}
# For shafts of light, at twice the time:
# mist: {density: 0.01, anisotropy: 0.5, top: 1, fade: 4, patches: {size: 12}}
ground:
  patches: {colors: ["#4a3c22", "#56602c", "#6a5430"], size: 0.5}
  paths:
    - path: &lane [[0, 14], [1, 2], [-2, -12], [4, -35], [20, -60]]  # [x, z]
      width: 1.6
      material: {color: "#94805e", grain: {size: 0.15, amount: 0.6, bump: 0.4}}

objects:
  # `render new birch` writes a species out, so that you can change it.
  - plant: birch
    scatter: {count: 350, region: &wood {min: [-70, -120], max: [70, 6]}, scale: [0.5, 1.2], avoid: {path: *lane, width: 5}}
  - plant: oak
    scatter: {count: 90, region: *wood, scale: [0.7, 1.3], spacing: 4, avoid: {path: *lane, width: 10}}
  - plant: spruce
    scatter: {count: 200, region: *wood, scale: [0.3, 1.1], density: {clumps: 20}, avoid: {path: *lane, width: 14}}
  - plant: fern
    scatter: {count: 700, region: &near {min: [-16, -25], max: [16, 9]}, density: {clumps: 3}, avoid: {path: *lane, width: 3}}
  - plant: grass
    scatter: {count: 5000, region: *near, scale: [0.6, 1.4], tint: 0.3, avoid: {path: *lane, width: 1.7}}
