# A second lifted code, in layers and as the dust of a flame. Seen along z, both are the same flat attractor.

image: {width: 800, height: 900, samples: 16}
camera: {azimuth: 25, elevation: 18}
background: "#14101a"

lights:
  - {type: sun, azimuth: -15, elevation: 35, intensity: 1.4}
  - {type: ambient, intensity: 0.7}

objects:
  - ifs:
      name: flame-2d
      lift: [[0.25, 0], [0.25, 0], [0.25, 1], [0.25, 3]]
    transform: [{scale: [1, 1, 0.35]}, {rotate: {axis: [1, 0, 0], angle: -90}}, {scale: 1}]  # z becomes the height
    material:
      color: {by: address, palette: ["#d93a1e", "#e8561c", "#f7931e", "#ffd84a"]}

sweep:
  objects.0.ifs.lift.*.0: [0.25, 0.7]
  objects.0.transform.2.scale: [2.1, 1]  # so that both fill the frame
