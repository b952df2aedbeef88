# A crystal of glass balls, which gather a lamp into caustics and part it into colours. Only a light with a size
# makes a caustic. It is at its best with --denoise.

image: {width: 1280, height: 720, samples: 64, bounces: 12}
camera: {position: [-0.4, 0.95, 4], look_at: [0.3, 0.17, 0.3], fov: 29}

lights:
  - {type: point, position: [-2.1, 1.75, -1.2], radius: 0.55, color: [1, 0.93, 0.82], intensity: 15}
  - {type: point, position: [2.5, 2.5, 3], radius: 1.5, color: [0.45, 0.65, 1], intensity: 1.6}
sky: {zenith: [0.01, 0.02, 0.06], horizon: [0.03, 0.04, 0.08], glow: 0}
background: "#070910"
fog: {half_distance: 20}
ground: {height: -0.46, material: {color: "#b4b0ac"}}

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
    material:
      glass: true
      ior: 1.42
      dispersion: 8
      absorption_distance: 0.7
      color: {by: address, palette: ["#8fd8ff", "#ffc860", "#ffffff", "#ff8fa8"]}
