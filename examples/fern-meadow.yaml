# Two methods in one scene: ferns by random iteration, on a carpet by deterministic iteration.

image: {width: 1280, height: 720, samples: 24}
camera: {position: [5.2, 2.7, 9.5], look_at: [0, 0.9, 0], fov: 34}

lights:
  - {type: sun, azimuth: -25, elevation: 38, color: [1, 0.92, 0.76], intensity: 1.3, size: 1}
sky: {clouds: {cover: 0.45, seed: 2}}
fog: {half_distance: 150}
ground:
  height: 0
  patches: {colors: ["#5f7d3a", "#7f9347"], size: 2}

objects:
  - ifs: sierpinski-carpet
    primitive: cube
    generator: {min: [0, 0, 0], max: [1, 1, 1]}
    depth: 4
    # The code lies in the xy-plane: centre it, then lay it down.
    transform: [{translate: [-0.5, -0.5, 0]}, {scale: 7}, {rotate: {axis: [1, 0, 0], angle: -90}}, {translate: [0, 0.02, 0]}]
    material: {color: "#e3c9a0"}

  - ifs: fern-3d
    method: random
    points: 200000
    transform: [{scale: 0.2}]
    material: {color: "#3f9430", translucency: 0.3}
    scatter: {count: 42, region: {min: [-3.1, -3.1], max: [3.1, 3.1]}, scale: [0.6, 1.25], spacing: 0.5, tint: 0.3}
