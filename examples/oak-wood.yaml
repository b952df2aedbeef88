# A path into an oak wood, on an autumn morning. The unit is a metre. It is at its best with --denoise.
image: {width: 1280, height: 720, samples: 7, bounces: 1, exposure: 0.85, clamp: 2, filter: box}
camera: {position: [0.2, 1.6, 9], look_at: [0.9, 3, -8], fov: 44, aperture: 0.007, focus: 8}

lights: [{type: sun, azimuth: 162, elevation: 20, color: [1, 0.9, 0.74], intensity: 8, size: 0.6}]
sky: {zenith: [0.85, 1.05, 1.4], horizon: [0.64, 0.66, 0.66], intensity: 0.75}
fog: {half_distance: 2500}
mist: {density: 0.004, anisotropy: 0.6, top: 1, fade: 4, patches: {size: 14, amount: 0.8}}
ground:
  height: 0
  patches: {colors: ["#2e2418", "#5a4428", "#74582e", "#38361e"], size: 0.15}
  material: {grain: {size: 0.08, bump: 1}}
  paths: [{path: &lane [[0, 12], [0.3, 4], [1.6, -4], [1, -14], [4, -26], [11, -42], [30, -60]], width: 2,
           material: {color: "#62584a", grain: {size: 0.14, color: "#2c241c", bump: 0.35, furrows: 0.4}}}]

objects:
  - &oak
    plant: oak
    foliage: &leaves {size: 0.115, twig: 2.9}
    transform: {scale: [0.85, 1.1, 0.85]}
    material: &autumn {color: {by: leaf, palette: ["#bca44c", "#b08840", "#c4b85c", "#8c9848", "#98703c", "#a4a850"]}, specular: 0.12, translucency: 0.5, tint: 0.06}
    scatter: {count: 480, region: {min: [-100, -190], max: [110, 1]}, scale: [0.65, 1.35], spacing: 6.5, tint: 0.15, seed: 1,
              avoid: [{path: *lane, width: 6}, {center: [15, -32], radius: 15}]}
  - {<<: *oak, scatter: {count: 170, region: {min: [-60, -110], max: [70, -8]}, scale: [0.15, 0.45], tint: 0.3, avoid: {path: *lane, width: 7}}}
  - {shape: sphere, min: [-400, -14, -260], max: [400, 14, -150], material: {color: "#5a4428"}}  # a hill, to close the view
  - {plant: oak, foliage: *leaves, material: *autumn, vary: {seed: 4}, transform: [{scale: 0.9}, {rotate: 4}, {translate: [-3.6, 0, 0.5]}]}
  - {plant: oak, foliage: {size: 0.1, twig: 3}, material: *autumn, vary: {seed: 3}, transform: [{scale: 0.19}, {rotate: -75}, {translate: [-4.1, 1.9, 4.3]}]}  # a near bough
  - plant: fern
    material: {color: "#847c48", specular: 0, tint: 0.25}
    scatter: {count: 900, region: &near {min: [-24, -36], max: [24, 5]}, scale: [0.7, 1.3], tint: 0.15, density: {clumps: 3}, avoid: {path: *lane, width: 3.6}}
  - plant: grass
    material: {color: "#6c7040", specular: 0, translucency: 0.25}
    foliage: {size: 0.22}
    scatter: {count: 1500, region: *near, scale: [0.6, 1.6], density: {clumps: 2}, avoid: {path: *lane, width: 2}}
  - plant: litter
    scatter: {count: 600, region: &floor {min: [-10, -14], max: [11, 7]}, spacing: 0.4, avoid: {path: *lane, width: 2.6}}
  - {plant: litter, vary: {angle: 40, scale: 0.3, drop: 0.92}, scatter: {count: 70, region: {min: [-1, -14], max: [3, 7]}}}  # on the path
  - {shape: branch, from: [0, 0, 0], to: [0.9, 0.05, 0], radius: [0.018, 0.008], material: {color: "#40362a"},
     scatter: {count: 260, region: *floor, scale: [0.3, 1.5], avoid: {path: *lane, width: 2}}}
