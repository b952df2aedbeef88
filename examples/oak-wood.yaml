# A path into an oak wood, on an autumn morning. The unit is a metre. It is at its best with --denoise.

image: {width: 1280, height: 720, samples: 6, bounces: 2, exposure: 1.2, clamp: 3}
camera: {position: [0.2, 1.6, 9], look_at: [0.9, 2.7, -8], fov: 44}

lights: [{type: sun, azimuth: 166, elevation: 17, intensity: 7, size: 0.6}]
sky: {daylight: {haze: 3}, intensity: 1.5}
mist: {density: 0.009, anisotropy: 0.6, top: 1.5, fade: 5, patches: {size: 14, amount: 0.8}}
ground:
  height: 0
  patches: {colors: ["#3a2a1a", "#6a4622", "#86582a", "#40361c"], size: 0.2}
  material: {grain: {size: 0.08, bump: 1}}
  paths:
    - {path: &lane [[0, 12], [0.3, 4], [1.6, -4], [1, -14], [4, -26], [11, -42], [30, -60]], width: 1.9,
       material: {color: "#a08a70", grain: {size: 0.15, color: "#5a4834", bump: 0.4}}}

objects:
  - &oak
    plant: oak
    material: {color: {by: leaf, palette: ["#c89c30", "#b87e28", "#d4b440", "#98962c", "#a06a26"]}, translucency: 0.55}
    scatter: {count: 420, region: {min: [-90, -150], max: [90, 8]}, scale: [0.75, 1.35], spacing: 6.5, tint: 0.2,
              avoid: [{path: *lane, width: 6}, {center: [11, -34], radius: 15}]}
  - {<<: *oak, scatter: {count: 260, region: {min: [-50, -70], max: [50, 5]}, scale: [0.12, 0.35], tint: 0.3, avoid: {path: *lane, width: 6}}}
  - plant: fern
    material: {color: "#a0903a"}
    scatter: {count: 900, region: &near {min: [-22, -36], max: [22, 6]}, scale: [0.7, 1.4], tint: 0.35, density: {clumps: 3}, avoid: {path: *lane, width: 3.6}}
  - plant: grass
    material: {color: "#948e44"}
    scatter: {count: 1500, region: *near, scale: [0.3, 0.9], tint: 0.25, density: {clumps: 2}, avoid: {path: *lane, width: 1.9}}
  - plant: litter
    scatter: {count: 700, region: {min: [-12, -16], max: [12, 7]}, spacing: 0.4, avoid: {path: *lane, width: 1.9}}
