# Soddy's packing of spheres in glass, cut open. It is at its best with --denoise.
image: {width: 1280, height: 720, samples: 32, bounces: 14, clamp: 4}
camera: {position: [1.1, 1.7, 4.7], look_at: [0.1, -0.2, 0], fov: 26}
lights:
  - {type: point, position: [-2.6, 3, -1.6], radius: 1.1, color: [1, 0.93, 0.82], intensity: 22}
sky: {zenith: [0.75, 0.82, 0.95], horizon: [0.5, 0.5, 0.52], glow: 0}
ground: {height: -1, material: {color: "#d8d4cc"}}
objects:
  - ifs: {name: soddy-packing, min_radius: 0.012}
    cut: {point: [0, 0.12, 0.12], normal: [0.15, 1, 0.75]}
    material:
      glass: true
      ior: 1.3
      absorption_distance: 0.22
      color: {by: size, length: 4, palette: ["#d8f4ff", "#58c8e0", "#ffd060", "#ff7a50"]}
