# A tetrahedron of tetrahedra, and its shadow. `orbit` turns a light about the vertical: from the front left by
# 75 degrees, 30 more and 60 more, as in the paper of Wang Xingyuan and Liu Bo.

image: {width: 960, height: 720, samples: 16, clamp: 2}
camera: {position: [1.5, 1.6, 2.7], look_at: [-0.05, 0.95, 0.1], fov: 27}

lights:
  - {type: point, position: [-2.4, 2.5, 2.4], radius: 0.03, color: [1, 0.85, 0.62], intensity: 30}
sky: {zenith: [0.06, 0.11, 0.24], horizon: [0.03, 0.05, 0.1]}
ground: {material: {color: "#5c6272", specular: 1, roughness: 0.08}}

objects:
  - ifs: tetrahedron
    primitive: hull
    depth: 5
    transform: [{rotate: {axis: [1, 0, 0], angle: 180}}]  # this code has y down
    material:
      color: {by: address, table: {"1": "#f2b84b", "2 1": "#d9583b", "3 1": "#d9583b", "4 1": "#d9583b"}, default: "#1f7f92"}
      specular: 0.5
      roughness: 0.45

sweep:
  lights.0.orbit: [0, 75, 105, 165]
