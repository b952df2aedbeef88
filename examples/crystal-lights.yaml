# Spheres on a coloured floor. The light starts at the back left, and turns by 75 degrees, 45 more and 30 more.

image: {width: 960, height: 720, samples: 32}
camera: {position: [0.5, 1.25, 2.3], look_at: [0, 0.5, -0.1], fov: 32}
background: "#39404f"

lights:
  - {type: point, position: [-1.5, 2.3, -1.5], radius: 0.08, color: [1, 0.93, 0.82], intensity: 9}  # the radius gives a penumbra
  - {type: ambient, color: [0.7, 0.8, 1], intensity: 0.3}
ground:
  checker: {colors: ["#d9b26a", "#5f9ea0", "#c9705a"], size: 0.3}

objects:
  - ifs: crystal
    depth: 4
    generator: {center: [0, -0.5, 0.05], radius: 0.4}
    transform: [{rotate: {axis: [1, 0, 0], angle: 180}}]  # this code has y down
    material: {color: "#eef0f4", specular: 1, roughness: 0.2}

sweep:
  lights.0.orbit: [0, 75, 120, 150]
