# The Julia set of z^2 + c, from the two square roots that undo it.
# Random iteration seldom reaches the inner spirals; the deterministic method misses none.

image: {width: 1280, height: 720, samples: 32}
camera: {type: orthographic, azimuth: 0, elevation: 0}
background: "#0d1626"

lights:
  - {type: sun, azimuth: -30, elevation: 30, intensity: 1.3}
  - {type: ambient, intensity: 0.6}

objects:
  - ifs: {julia: [-0.70176, -0.3842]}
    points: 500000
    material:
      color: {by: address, length: 3, palette: ["#ffd166", "#f4955c", "#ef6f8e", "#b48cf2", "#5fb8f5", "#5fe0c0"]}

sweep:
  objects.0.method: [random, deterministic]
  objects.0.points: [500000, null]
