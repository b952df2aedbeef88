# A lake among wooded hills, on an autumn morning. The unit is a metre. Even the farthest tree has all of its leaves.
# It is at its best with --denoise.
image: {width: 1280, height: 720, samples: 7, bounces: 2, exposure: 0.2, clamp: 2, filter: box}
camera: {position: [-404, 5.9, 61], look_at: [-396, 5.6, 0], fov: 33}

lights: [{type: sun, azimuth: -50, elevation: 19, intensity: 4.5, size: 1}]
sky: {daylight: {haze: 4}, intensity: 1.6}
fog: {half_distance: 2600}
mist: {density: 0.003, color: [0.8, 0.9, 1], anisotropy: 0.1, top: 0.5, fade: 1.2, patches: {size: 60, amount: 1}}
ground:
  height: -47.4
  terrain: {relief: 130, size: 300, roughness: 0.52, seed: 3}
  water: {level: 0, ripples: 0.008, size: 0.5}
  patches: {colors: ["#2c2a18", "#39401c", "#4a3f24", "#2c3a1a"], size: 2}
  material: {grain: {size: 0.25, bump: 1}}

objects:
  - plant: spruce
    material: {color: "#3c5230", specular: 0, translucency: 0.1}
    scatter: {count: 11000, region: &hills {min: [-800, -800], max: [0, 58]}, scale: [0.5, 1.25], spacing: 3.6, tint: 0.2,
              heights: [0.8, 999], density: {clumps: 70}, avoid: &bank {center: [-394, 52], radius: 34}}
  - plant: oak
    material: {color: "#8c8438", specular: 0}
    scatter: {count: 4500, region: *hills, scale: [0.6, 1.3], spacing: 5, tint: 0.3, heights: [0.5, 999], avoid: *bank}
  - &birch
    plant: birch
    material: {color: {by: leaf, palette: ["#c8b048", "#b8a040", "#a0a444"]}, specular: 0, tint: 0.08}
    scatter: {count: 3500, region: *hills, scale: [0.4, 1.15], spacing: 2.5, tint: 0.2, heights: [0.3, 20], avoid: *bank}
  - {plant: oak, material: {color: "#74783c", specular: 0}, foot: [0, 4.5, 0],  # sunk to their crowns, as bushes on the shore
     scatter: {count: 2200, region: {min: [-560, -420], max: [-150, 20]}, scale: [0.2, 0.38], tint: 0.3, heights: [0.05, 2.5], avoid: *bank}}
  - {<<: *birch, transform: {rotate: 4}, scatter: {count: 3, region: {min: [-413, 40], max: [-408, 49]}, scale: [0.5, 0.8], spacing: 1.6, seed: 1}}  # near by
  - plant: grass
    material: {color: {by: leaf, palette: ["#7c8444", "#a09868", "#64743c", "#b0a078"]}, specular: 0.1, tint: 0.1}
    foliage: {size: 0.4}
    scatter: {count: 5000, region: &shore {min: [-420, 30], max: [-384, 60]}, scale: [1, 2], tint: 0.15, heights: [0, 99]}
  - {plant: grass, material: {color: "#948c64", specular: 0, tint: 0.12}, foliage: {size: 1.15},  # reeds
     scatter: {count: 420, region: *shore, scale: [1.6, 3.2], heights: [-0.9, 0.5], density: {clumps: 2.5}}}
  - {plant: fern, material: {color: "#766440", specular: 0},
     scatter: {count: 130, region: *shore, scale: [0.9, 1.5], tint: 0.2, heights: [0.8, 99], density: {clumps: 2}}}
