# A crystal of glass balls, which gather the sun into caustics and part it into colours. Only a light with a size
# makes a caustic.

image: {width: 1280, height: 720, samples: 64, bounces: 16}
camera: {position: [-0.4, 1.15, 4.3], look_at: [0.25, 0.12, 0.3], fov: 30}

lights:
  - {type: sun, azimuth: -128, elevation: 33, size: 20, color: [1, 0.93, 0.82], intensity: 1.7}
sky: {zenith: [0.02, 0.04, 0.12], horizon: [0.16, 0.16, 0.2], glow: 0}
background: "#0a0c14"
fog: {half_distance: 14}
ground: {height: -0.46, material: {color: "#c8c2b8"}}

objects:
  - ifs:
      maps:
        - {scale: 0.5, fixed_point: [0, 1, 0]}
        - {scale: 0.5, fixed_point: [0.9428, -1/3, 0]}
        - {scale: 0.5, fixed_point: [-0.4714, -1/3, 0.8165]}
        - {scale: 0.5, fixed_point: [-0.4714, -1/3, -0.8165]}
    generator: {center: [0, 0, 0], radius: 0.81}
    depth: 2
    transform: [{rotate: {axis: [0, 1, 0], angle: 12}}]
    material: {glass: true, ior: 1.42, dispersion: 8}
