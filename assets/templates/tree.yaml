# A tree: one tapered trunk, repeated at every level, with leaves at the tips.

image: {width: 1280, height: 960, samples: 64}
camera: {azimuth: 20, elevation: -2}

lights:
  - {type: sun, azimuth: -35, elevation: 35, color: [1, 0.9, 0.72], intensity: 1.3, size: 2}
sky: {clouds: {cover: 0.35, seed: 3}}
ground:
  height: 0
  patches: {colors: ["#6f8442", "#82914d", "#5f7a3c"], size: 0.6}

objects:
  - ifs:
      # Each map puts a smaller, tilted copy of the whole tree on the trunk.
      maps:
        - {scale: 0.72, rotate: {axis: [0.08, 1, 0.04], angle: 137}, translate: [0, 1, 0]}
        - {scale: 0.62, rotate: {axis: [0, 0.4, 1], angle: 54}, translate: [0, 0.75, 0]}
        - {scale: 0.6, rotate: {axis: [0.87, 0.4, -0.5], angle: 52}, translate: [0, 0.85, 0]}
        - {scale: 0.58, rotate: {axis: [-0.87, 0.4, -0.5], angle: 56}, translate: [0, 0.95, 0]}
    condensation: {shape: branch, from: [0, 0, 0], to: [0, 1, 0], radius: [0.085, 0.06]}
    # A leaf is a flat ellipsoid at the end of the smallest branch.
    generator: {min: [-0.45, 0, -0.08], max: [0.45, 1.7, 0.08]}
    depth: 7
    material:
      color: {by: address, length: 3, palette: ["#5d9130", "#76a436", "#4a8230", "#93b03c", "#669a2e"]}
      translucency: 0.35
