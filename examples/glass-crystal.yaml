# A Sierpinski crystal of flint glass in a dark room. Its 256 prisms part a narrow beam into spectra.
# It is at its best with --denoise.

image: {width: 1280, height: 720, samples: 64}
camera: {position: [5.3, 2.05, 3.45], look_at: [0.2, 0.05, 0.1], fov: 22}

lights:
  - {type: point, position: &lamp [0, 9, 20], radius: 0.025, color: [1, 0.95, 0.88], intensity: 4000}
  - {type: point, position: [-4, 4, -1], radius: 1.5, color: [0.55, 0.72, 1], intensity: 2.5}
  - {type: ambient, color: [0.4, 0.55, 1], intensity: 0.03}
ground: {material: {color: [0.2, 0.2, 0.2]}}

objects:
  - ifs: sierpinski-tetrahedron
    primitive: hull
    depth: 4
    material: {glass: true, ior: 1.6, dispersion: 24}
    transform: {rotate: {axis: [0, 1, 0], angle: 267}}  # a few degrees change the whole pattern

  # A black tube round the lamp keeps its light off the rest of the table.
  - ifs: menger
    primitive: cube
    depth: 1
    material: {color: [0, 0, 0]}
    transform:
      - {translate: [0, 0, -1]}
      - {scale: [0.25, 0.25, 1]}
      - {rotate: {axis: [1, 0, 0], angle: -23.6}}
      - {translate: *lamp}
