# A crystal of gold, with lamps that cast soft shadows and a lens that blurs what lies behind it.

image: {width: 1280, height: 720, samples: 128, bounces: 4, clamp: 0.8}  # the clamp keeps glints off the floor
camera: {position: [1.55, 0.44, 3.3], look_at: [0.3, 0.19, 0], fov: 29, aperture: 0.04, focus: 3.25}

lights:  # a key from the left, a broad fill, and a blue rim from behind
  - {type: point, position: [-3.2, 2.8, 1.8], radius: 0.45, color: [1, 0.88, 0.7], intensity: 46}
  - {type: point, position: [3, 2.5, 5], radius: 1.6, color: [1, 0.95, 0.9], intensity: 18}
  - {type: point, position: [3.5, 2.5, -4.5], radius: 1, color: [0.45, 0.68, 1], intensity: 16}
sky: {zenith: [0.11, 0.13, 0.19], horizon: [0.008, 0.013, 0.026]}
fog: {half_distance: 12}
ground:
  height: -0.3588
  material: {color: "#3e485c", specular: 0.4, roughness: 0.1}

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
