# A crystal hangs in a beam of light, and mist shows the shafts that it sends out.
# It is at its best with --denoise.

image: {width: 1280, height: 720, samples: 64, exposure: 0.8}
camera: {position: [0, 2.4, 8.5], look_at: [0, 1.05, 0], fov: 30}

lights:
  - {type: point, position: &lamp [0, 20, 0], radius: 0.01, color: [1, 0.95, 0.88], intensity: 9000}
  - {type: point, position: [-3, 4, 4], radius: 2, color: [0.5, 0.7, 1], intensity: 0.6}
mist: {density: 0.025, top: 3.6}
ground: {height: -0.3, material: {color: [0.03, 0.03, 0.03]}}

objects:
  - ifs: sierpinski-tetrahedron
    primitive: hull
    depth: 2
    material: {glass: true, ior: 1.33, dispersion: 8}
    transform: [{rotate: {axis: [0, 1, 0], angle: 84}}, {translate: [0, 2, 0]}]

  # A black tube round the lamp makes the beam.
  - ifs: menger
    primitive: cube
    depth: 1
    material: {color: [0, 0, 0]}
    transform: [{translate: [0, -1, 0]}, {scale: [0.2, 1, 0.2]}, {translate: *lamp}]
