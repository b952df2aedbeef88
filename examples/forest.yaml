# A lake among wooded hills, at dawn. The unit is a metre. Each tree is different, and has all of its leaves.
# It is at its best with --denoise.

image: {width: 1280, height: 720, samples: 5, bounces: 2, exposure: 0.3, clamp: 3}
camera: {position: [-404, 5.9, 61], look_at: [-398, 6.5, 0], fov: 36}

lights: [{type: sun, azimuth: 112, elevation: 12, intensity: 5, size: 1}]
sky: {daylight: {haze: 3}, intensity: 1.3}
fog: {half_distance: 3200}
mist: {density: 0.003, color: [0.95, 0.95, 0.95], anisotropy: 0.5, top: 1, fade: 3, patches: {size: 60, amount: 1}}
ground:
  height: -47.4
  terrain: {relief: 130, size: 300, roughness: 0.52, seed: 3}
  water: {level: 0, ripples: 0.005, size: 0.5}
  patches: {colors: ["#2c2a18", "#39401c", "#4a3f24", "#2c3a1a"], size: 2}
  material: {grain: {size: 0.25, bump: 1}}

objects:
  - plant: spruce
    scatter: {count: 13000, region: &hills {min: [-800, -800], max: [0, 58]}, scale: [0.5, 1.25], spacing: 3.6, tint: 0.25,
              heights: [0.8, 999], density: {clumps: 70}, avoid: &bank {center: [-394, 52], radius: 34}}
  - plant: oak
    material: {color: "#8c962e"}
    scatter: {count: 3000, region: *hills, scale: [0.6, 1.2], spacing: 6, tint: 0.35, heights: [0.5, 999], avoid: *bank}
  - &birch
    plant: birch
    material: {color: "#d8b838"}
    scatter: {count: 2200, region: *hills, scale: [0.5, 1.1], spacing: 2.5, tint: 0.25, heights: [0.3, 14], avoid: *bank}
  # On the near bank, to frame the view.
  - {<<: *birch, scatter: {count: 3, region: {min: [-413, 40], max: [-408, 49]}, scale: [0.5, 0.8], spacing: 1.6, seed: 1}}
  - plant: fern
    scatter: {count: 900, region: &shore {min: [-420, 34], max: [-388, 60]}, scale: [0.6, 1.3], tint: 0.35, heights: [0.4, 99], density: {clumps: 3}}
  - plant: grass
    material: {color: "#9ca048"}
    foliage: {size: 0.5}
    scatter: {count: 6000, region: *shore, scale: [1, 2], tint: 0.3, heights: [0, 99]}
