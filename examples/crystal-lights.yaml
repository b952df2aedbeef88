# Spheres on a coloured floor. The light starts at the back left, and turns by 75 degrees, 45 more and 30 more.

image: {width: 960, height: 720, samples: 16, clamp: 1}
camera: {position: [0.35, 1.15, 1.6], look_at: [0, 0.5, -0.02], fov: 30}
background: "#39404f"

lights:
  - {type: point, position: [-1.5, 2.3, -1.5], radius: 0.08, color: [1, 0.93, 0.82], intensity: 9}  # the radius gives a penumbra
  - {type: ambient, color: [0.7, 0.8, 1], intensity: 0.4}
ground:
  checker: {colors: ["#b8975a", "#3f7a80", "#a85a48"], size: 0.2}

objects:
  - ifs: crystal
    depth: 4
    generator: {center: [0, -0.5, 0.05], radius: 0.4}
    transform: [{rotate: {axis: [1, 0, 0], angle: 180}}]  # this code has y down
    material: {color: "#eef0f4", specular: 1, roughness: 0.2}

sweep:
  lights.0.orbit: [0, 75, 120, 150]
