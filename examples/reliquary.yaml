# A kaleidoscope with the mirrors of an icosahedron, in gold and lapis, lit from within.
# It is at its best with --denoise.

image: {samples: 12, bounces: 3, clamp: 2}
camera: {position: [1.6, 1.25, 3.7], look_at: [0, -0.06, 0], fov: 30}

lights:
  - {type: point, position: [-2.5, 3, 2.5], radius: 1, color: [1, 0.92, 0.8], intensity: 42}
  - {type: point, position: [4, 1.5, -2], radius: 1.2, color: [0.4, 0.65, 1], intensity: 40}
  - {type: point, position: [0, 0, 0], radius: 0.05, color: [1, 0.3, 0.06], intensity: 40}
sky: {zenith: [0.1, 0.12, 0.18], horizon: [0.006, 0.009, 0.02], glow: 0}
fog: {half_distance: 7}
ground: {material: {color: "#1c2130"}}

objects:
  - escape:
      steps:  # three mirrors, five times over, fold all of space into one wedge
        [&x {mirror: [1, 0, 0]}, &y {mirror: [0, 1, 0]}, &m {mirror: [-0.5, -0.809017, 0.309017]},
         *x, *y, *m, *x, *y, *m, *x, *y, *m, *x, *y, *m,
         {scale: 2.2, fixed_point: [0.5257, 0, 0.85]}, {rotate: {axis: [0, 1, 0], angle: 16}}]
      iterations: 6  # so few that it ends in smooth beads
      bailout: 1.2
    material:
      metal: 0.8
      roughness: 0.3
      color: {by: orbit, palette: ["#c06a30", "#f0b858", "#f8e2b0", "#f0b858", "#2858b8"]}
