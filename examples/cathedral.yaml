# One wall of a Mandelbox by moonlight, with a lamp in each arch. It is at its best with --denoise.

image: {samples: 6, bounces: 2, clamp: 2}
camera: {position: [0.75, 3.15, 6.95], look_at: [-0.1, 3.55, 4.5], fov: 58}

lights:
  - {type: sun, azimuth: -55, elevation: 35, color: [0.5, 0.7, 1], intensity: 1.3, size: 4}
  - &lamp {type: point, position: [0.3, 3.15, 5.77], radius: 0.03, color: [1, 0.5, 0.16], intensity: 0.5}
  - {<<: *lamp, position: [-0.3, 3.15, 5.77]}
  - {<<: *lamp, position: [-0.95, 3.15, 5.8]}
sky: {zenith: [0.05, 0.1, 0.2], horizon: [0.02, 0.04, 0.07]}
fog: {half_distance: 9}

objects:
  - escape: mandelbox
    material:
      metal: 0.3
      roughness: 0.45
      color: {by: orbit, repeat: 3, palette: ["#a88860", "#e0d6c2", "#98a4b0"]}
