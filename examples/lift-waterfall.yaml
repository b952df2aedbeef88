# Zhang Liliang's lift gives each map of a flat code a third coordinate, z' = qz + r.
# A small q parts the pieces into layers; near 0.7 the layers dissolve into a waterfall.

image: {width: 800, height: 900, samples: 16}
camera: {azimuth: 30, elevation: 16}

objects:
  - ifs:
      name: waterfall-2d
      lift: [[0.37, 0], [0.37, 2], [0.37, 3]]
    # Centre it, and make z the height.
    transform: [{scale: [1, 1, 0.2], translate: [-0.54, -0.48, 0]}, {rotate: {axis: [1, 0, 0], angle: -90}}, {scale: 1}]
    material:
      color: {by: address, palette: ["#1d6fa8", "#35a7c9", "#9adbe8"]}

sweep:
  objects.0.ifs.lift.*.0: [0.37, 0.7]
  objects.0.transform.2.scale: [1.75, 1]  # so that both fill the frame
