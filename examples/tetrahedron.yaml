# A tetrahedron of tetrahedra, and its shadow. `orbit` turns a light about the vertical: from the front left by
# 75 degrees, 30 more and 60 more, as in the paper of Wang Xingyuan and Liu Bo.

image: {width: 960, height: 720, samples: 16, bounces: 3, clamp: 2}
camera: {position: [0.25, 2.3, 2.9], look_at: [-0.12, 0.85, -0.1], fov: 29}

lights:
  - {type: point, position: [-3.1, 2.1, 1.4], radius: 0.012, color: [1, 0.84, 0.62], intensity: 30}
  - {type: ambient, color: [0.45, 0.62, 1], intensity: 0.22}
ground: {material: {color: "#b4aca4"}}

objects:
  - ifs: tetrahedron
    primitive: hull
    depth: 4
    transform: [{rotate: {axis: [1, 0, 0], angle: 180}}]  # this code has y down
    material: {color: "#2a8c9c"}

sweep:
  lights.0.orbit: [0, 75, 105, 165]
