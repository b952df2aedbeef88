# `orbit` turns a light about the vertical: from the front left by 75 degrees, 30 more and 60 more.

image: {width: 960, height: 720, samples: 32, shading: classic}  # the model of Wang Xingyuan and Liu Bo
camera: {position: [0.9, 1.75, 2.7], look_at: [0, 0.92, 0], fov: 29}
background: "#27324a"
fog: {half_distance: 25}

lights:
  - {type: point, position: [-2.4, 2.6, 2.4], color: [1, 0.93, 0.8], attenuation: [0.6, 0, 0.04]}
  - {type: ambient, color: [0.7, 0.8, 1], intensity: 0.3}
ground: {material: {color: "#cfc8ba"}}

objects:
  - ifs: tetrahedron
    depth: 7
    transform: [{rotate: {axis: [1, 0, 0], angle: 180}}]  # this code has y down
    material:
      color: {by: address, palette: ["#f2b84b", "#d9583b", "#2f97a6", "#6fb05c"]}
      specular: 0.4

sweep:
  lights.0.orbit: [0, 75, 105, 165]
