# Limit sets by Grandma's recipe, as one trace moves away from that of the Apollonian gasket.
image: {width: 800, height: 800, samples: 16}
camera: {azimuth: 0, elevation: 10}
background: "#0d1626"
objects:
  - ifs: {grandma: [2, 2]}
    detail: 3
    material: {color: {by: address, length: 2, palette: ["#ff8a68", "#ffd166", "#5fd8e0"]}, specular: 0.6}
sweep:
  objects.0.ifs.grandma.0: [2, [1.95, 0.03], [1.91, 0.05]]
