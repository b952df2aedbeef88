# A few pearls, and their images under inversions in a ring of six spheres.
image: {width: 1280, height: 720, samples: 32}
camera: {position: [0.45, 1.75, 2.2], look_at: [0, -0.1, 0.1], fov: 26, aperture: 0.012}
lights:
  - {type: point, position: [-2.2, 3, 1.2], radius: 0.9, color: [1, 0.92, 0.82], intensity: 17}
  - {type: point, position: [2.5, 1.8, -2], radius: 0.9, color: [0.6, 0.75, 1], intensity: 7}
sky: {zenith: [0.3, 0.3, 0.34], horizon: [0.1, 0.1, 0.12], glow: 0}
ground: {material: {color: "#122036", grain: {size: 0.01, amount: 0.4}}}
objects:
  - ifs: pearl-necklace
    material:
      specular: 1
      metal: 0.35
      roughness: 0.22
      color: {by: size, length: 4, palette: ["#fff6ec", "#fbe6dc", "#f2c98a", "#e0a23c"]}
