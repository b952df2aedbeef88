# A misty forest at low sun. Each species is one trunk (the condensation set) and the few maps that repeat it.
# Copies share their geometry, and far ones share coarser levels of it.

image: {width: 1280, height: 720, samples: 16, bounces: 2}
camera: {position: [0, 1.3, 12], look_at: [0, 2.9, 0], fov: 42}

lights:
  - {type: sun, azimuth: -152, elevation: 19, color: [1, 0.72, 0.4], intensity: 4.5, size: 1}
sky: {zenith: [0.25, 0.4, 0.62], horizon: [0.8, 0.7, 0.55], glow: 0.7}
fog: {half_distance: 70, shafts: 0.85}  # shafts: the trees shade the mist
ground:
  height: 0
  patches: {colors: ["#3f3a1f", "#4f5a26", "#6a5a30", "#3c5222"], size: 0.7}

objects:
  # Beech: four boughs on each trunk, and a flat leaf at the end of the last.
  - ifs:
      maps:
        - {scale: 0.72, rotate: {axis: [0.08, 1, 0.04], angle: 137}, translate: [0, 1, 0]}
        - {scale: 0.6, rotate: {axis: [0, 0.4, 1], angle: 54}, translate: [0, 0.8, 0]}
        - {scale: 0.58, rotate: {axis: [0.87, 0.4, -0.5], angle: 52}, translate: [0, 0.9, 0]}
        - {scale: 0.56, rotate: {axis: [-0.87, 0.4, -0.5], angle: 56}, translate: [0, 0.98, 0]}
    condensation: {shape: branch, from: [0, 0, 0], to: [0, 1, 0], radius: [0.075, 0.054], material: {color: "#5a4a3a"}}
    generator: {min: [-0.5, 0, -0.05], max: [0.5, 1.7, 0.05]}
    depth: 8
    transform: [{scale: 2.3}]
    material: {color: "#7fa52e", translucency: 0.45}
    scatter:
      count: 85
      region: &wood {min: [-45, -60], max: [45, 6]}  # [x, z]
      scale: [0.75, 1.25]
      spacing: 4.5
      tint: 0.3
      clearing: &glade {center: [-3, 5], radius: 7.5}  # room for the camera

  # Spruce: a whorl of three drooping boughs, repeated ever smaller up the trunk.
  - ifs:
      maps:
        - {scale: 0.88, rotate: {axis: [0, 1, 0], angle: 49}, translate: [0, 0.12, 0]}
        - {scale: 0.27, rotate: {axis: [0, 0, 1], angle: 106}, translate: [0, 0.24, 0]}
        - {scale: 0.26, rotate: {axis: [0.87, 0, -0.5], angle: 102}, translate: [0, 0.26, 0]}
        - {scale: 0.28, rotate: {axis: [-0.87, 0, -0.5], angle: 109}, translate: [0, 0.28, 0]}
    condensation: {shape: branch, from: [0, 0, 0], to: [0, 0.12, 0], radius: [0.016, 0.014], material: {color: "#4a3526"}}
    transform: [{scale: 10}]
    material: {color: "#2f5f30", translucency: 0.2}
    scatter: {count: 120, region: *wood, scale: [0.6, 1.3], spacing: 3.2, clearing: *glade}

  # Birch: a pale, slender trunk under steep boughs.
  - ifs:
      maps:
        - {scale: 0.7, rotate: {axis: [0.04, 1, 0], angle: 100}, translate: [0, 1, 0]}
        - {scale: 0.46, rotate: {axis: [0, 0.3, 1], angle: 36}, translate: [0, 0.85, 0]}
        - {scale: 0.44, rotate: {axis: [0.3, 0.3, -1], angle: 40}, translate: [0, 1, 0]}
    condensation: {shape: branch, from: [0, 0, 0], to: [0, 1, 0], radius: [0.034, 0.024], material: {color: "#e2dccb"}}
    generator: {min: [-3.4, 0, -0.3], max: [3.4, 9, 0.3]}
    depth: 13
    transform: [{scale: 2.7}]
    material: {color: "#d2b030", translucency: 0.5}
    scatter: {count: 110, region: *wood, scale: [0.7, 1.2], spacing: 2, tint: 0.25, clearing: {center: [-1.5, 8], radius: 7}}

  - ifs: fern-3d
    transform: [{scale: 0.075}, {rotate: {axis: [1, 0, 0], angle: 18}}]
    material: {color: "#6aa534", translucency: 0.4}
    scatter:
      count: 12000
      region: {min: [-20, -20], max: [20, 9]}
      scale: [0.45, 1.2]
      tint: 0.35
