# A path into an oak wood, on an autumn morning. The unit is a metre. It is at its best with --denoise.

image: {width: 1280, height: 720, samples: 5, bounces: 1, exposure: 0.8, clamp: 2}
camera: {position: [0.2, 1.6, 9], look_at: [0.9, 2.8, -8], fov: 44, aperture: 0.012, focus: 8}

lights: [{type: sun, azimuth: 160, elevation: 16, color: [1, 0.86, 0.66], intensity: 7, size: 0.6}]
sky: {zenith: [0.7, 0.8, 1], horizon: [1.2, 1.05, 0.85], intensity: 0.8}
mist: {density: 0.0045, anisotropy: 0.55, top: 1, fade: 4, patches: {size: 14, amount: 0.8}}
ground:
  height: 0
  patches: {colors: ["#2e2418", "#5a4428", "#74582e", "#38361e"], size: 0.15}
  material: {grain: {size: 0.08, bump: 1}}
  paths:
    - {path: &lane [[0, 12], [0.3, 4], [1.6, -4], [1, -14], [4, -26], [11, -42], [30, -60]], width: 1.9,
       material: {color: "#6e6252", grain: {size: 0.12, color: "#3a3026", bump: 0.35, furrows: 0.4}}}

objects:
  - &oak
    plant: oak
    foliage: {size: 0.115, twig: 2.7}
    material: &autumn {color: {by: leaf, palette: ["#c4a044", "#b48838", "#ccb454", "#98983c", "#946c34"]}, translucency: 0.5, tint: 0.08}
    scatter: {count: 400, region: {min: [-100, -190], max: [100, 3]}, scale: [0.75, 1.35], spacing: 7.5, tint: 0.15, seed: 1,
              avoid: [{path: *lane, width: 6}, {center: [14, -30], radius: 17}]}
  - {<<: *oak, scatter: {count: 240, region: {min: [-60, -90], max: [60, 0]}, scale: [0.15, 0.4], tint: 0.3, avoid: {path: *lane, width: 8}}}
  - {<<: *oak, scatter: {count: 500, region: {min: [-70, -130], max: [80, -65]}, scale: [0.3, 0.5]}}  # closes the view
  - {plant: oak, foliage: {size: 0.115, twig: 2.7}, material: *autumn, vary: {seed: 4}, transform: {translate: [-3.2, 0, 1]}}
  - plant: fern
    material: {color: "#94843a", specular: 0}
    scatter: {count: 600, region: &near {min: [-20, -30], max: [20, 5]}, scale: [0.7, 1.3], tint: 0.2, density: {clumps: 3}, avoid: {path: *lane, width: 3.6}}
  - plant: grass
    material: {color: "#6c7040", specular: 0, translucency: 0.25}
    foliage: {size: 0.22}
    scatter: {count: 1500, region: *near, scale: [0.6, 1.6], density: {clumps: 2}, avoid: {path: *lane, width: 2}}
  - plant: litter
    scatter: {count: 600, region: &floor {min: [-10, -14], max: [11, 7]}, spacing: 0.4, avoid: {path: *lane, width: 2.2}}
  - {plant: litter, vary: {angle: 40, scale: 0.3, drop: 0.88}, scatter: {count: 150, region: {min: [-1, -14], max: [3, 7]}}}  # on the path
  - {shape: branch, from: [0, 0, 0], to: [0.9, 0.05, 0], radius: [0.018, 0.008], material: {color: "#40362a"},
     scatter: {count: 260, region: *floor, scale: [0.3, 1.5], avoid: {path: *lane, width: 2}}}
