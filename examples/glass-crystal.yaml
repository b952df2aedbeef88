# A crystal of glass tetrahedra that parts the light into colours. A sun must have a size to make a caustic.

image: {width: 1280, height: 720, samples: 80, bounces: 16}
camera: {position: [0.3, 2.1, 5], look_at: [0.3, -0.1, 0], fov: 29}

lights:
  - {type: sun, azimuth: -140, elevation: 58, size: 20, color: [1, 0.96, 0.9], intensity: 1.1}
  - {type: point, position: [4, 1.5, 1], radius: 1.6, color: [0.5, 0.7, 1], intensity: 2.5}
  - {type: point, position: [-4, 1, 2], radius: 1.4, color: [1, 0.7, 0.45], intensity: 2}
sky: {zenith: [0.01, 0.015, 0.035], horizon: [0.03, 0.04, 0.07], glow: 0}
ground: {height: -0.75, material: {color: "#6a6e7c"}}

objects:
  - ifs:
      maps:  # a little over a half, so that the leaves overlap and are one solid
        - {scale: 0.53, fixed_point: [0, 1, 0]}
        - {scale: 0.53, fixed_point: [0.9428, -1/3, 0]}
        - {scale: 0.53, fixed_point: [-0.4714, -1/3, 0.8165]}
        - {scale: 0.53, fixed_point: [-0.4714, -1/3, -0.8165]}
    primitive: hull
    depth: 2
    transform: [{rotate: {axis: [0, 1, 0], angle: 20}}]
    material: {glass: true, ior: 1.4, dispersion: 5}
