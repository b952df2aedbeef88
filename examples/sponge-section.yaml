# The sponge, cut across its diagonal: the section is a hexagon of six-pointed stars.

image: {width: 1280, height: 720, samples: 24, clamp: 3}
camera: {position: [0, 4.4, 7.2], look_at: [0.1, 0.85, 0], fov: 27}

lights:
  - {type: sun, azimuth: -62, elevation: 40, size: 6, color: [1, 0.9, 0.76], intensity: 1.5}
sky: {zenith: [0.12, 0.2, 0.4], horizon: [0.3, 0.34, 0.42]}
ground: {height: 0, material: {color: "#3d4654", specular: 1, roughness: 0.25}}

objects:
  - &half
    ifs: menger
    primitive: cube
    generator: {radius: 1}
    depth: 4
    transform: [{rotate: {axis: [0, 1, 0], angle: -45}}, {translate: [-1.2, 1, 0.2]}]
    cut: {point: [-1.2, 1, 0.2], normal: [0, 1, 1.41421356]}  # through the middle, square to a diagonal
    material: {color: "#dcd2bc"}

  - <<: *half
    transform: [{rotate: {axis: [0, 1, 0], angle: -90}}, {translate: [1.65, 1, -0.9]}]
    cut: {point: [1.65, 1, -0.9], normal: [-1, 1, 1]}
    material: {color: "#e0905a", metal: true, roughness: 0.4}
