# A crystal of gold, with lamps that cast soft shadows and a lens that blurs what lies behind it.

image: {width: 1280, height: 720, samples: 72, bounces: 4, clamp: 0.8}  # the clamp keeps glints off the floor
camera: {position: [1.55, 0.4, 3.3], look_at: [0.3, 0.2, 0], fov: 29, aperture: 0.045, focus: 3.2}

lights:
  - {type: point, position: [-2.5, 4, 4], radius: 1.3, color: [1, 0.9, 0.75], intensity: 40}
  - {type: point, position: [3.5, 2.5, -3.5], radius: 1, color: [0.55, 0.75, 1], intensity: 22}
sky: {zenith: [0.3, 0.36, 0.48], horizon: [0.03, 0.05, 0.085]}
fog: {half_distance: 14}
ground:
  height: -0.3588
  material: {color: "#2b3644", specular: 0.8, roughness: 0.1}

objects:
  - &crystal
    ifs: sierpinski-tetrahedron
    generator: {radius: 0.8165}
    depth: 5
    material: {color: "#ffcb70", metal: true, roughness: 0.24}

  # `<<` takes the first object's keys, and the rest replace them.
  - <<: *crystal
    depth: 4
    material: {color: "#e3e8ee", metal: true, roughness: 0.45}
    scatter:
      count: 26
      region: {min: [-11, -12], max: [3, 0.5]}
      scale: [0.35, 0.85]
      spacing: 1.7
      tint: 0
      clearing: {center: [0.3, 0.3], radius: 2.2}
