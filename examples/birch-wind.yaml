# A birch in wind, on a meadow that ripples. The film loops exactly:
#   render examples/birch-wind.yaml --denoise -o birch.mp4
image: {width: 800, height: 600, samples: 12, bounces: 2}
camera: {position: [4, 0.9, 17], look_at: [1.6, 6.3, 0], fov: 56}

lights: [{type: sun, azimuth: -55, elevation: 17, color: [1, 0.82, 0.58], intensity: 2.3}]
sky: {zenith: [0.05, 0.14, 0.46], horizon: [0.6, 0.66, 0.74], clouds: {cover: 0.25, seed: 5}}
fog: {half_distance: 260}
ground: {height: 0, material: {color: "#6a7a30"}}

objects:
  - plant: birch
    material: &gold {color: "#c4b838"}
    sway: &gusts {angle: 8, period: 4}
  - plant: birch
    material: *gold
    sway: *gusts
    scatter: {count: 36, region: {min: [-70, -110], max: [60, -45]}, scale: [0.6, 1], spacing: 5}
  - plant: grass
    material: {color: "#94a440", tint: 0.3}
    sway: {angle: 14, period: 2}
    scatter: {count: 6000, region: {min: [-14, -4], max: [16, 15]}, scale: [1.2, 2]}

animation: {duration: 4}
