# One light at four intensities. These maps stretch unevenly, so exact leaves would be pancakes; beads stay round.

image: {width: 720, height: 900, samples: 16}
camera: {azimuth: 20, elevation: 8}

lights:
  - {type: sun, azimuth: -35, elevation: 35, color: [1, 0.9, 0.72], size: 2}
sky: {intensity: 0.55}
ground: {material: {color: "#9a9a72"}}

objects:
  - ifs: sphere-tree
    leaves: beads
    depth: 6
    generator: {radius: 4.5}  # smaller than the tree, so that the beads stand apart
    condensation: {shape: branch, from: [0, -40, 0], to: [0, 0, 0], radius: [1.5, 0.8]}  # the first map alone gives a thread
    material:
      color: {by: address, table: {"1": "#6a4a30", "21": "#6a4a30", "31": "#6a4a30", "41": "#6a4a30", "51": "#6a4a30"}, default: "#58a038"}

sweep:
  lights.0.intensity: [0.2, 0.7, 1.4, 2.6]
