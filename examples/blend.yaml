# An attractor depends continuously on its code, so two codes can be mixed map by map.

image: {width: 640, height: 640, samples: 16}

objects:
  - ifs:
      blend:
        - fern
        - maps:  # a maple leaf: its stalk, and three lobes
            - [0.02, 0, 0, 0.4, 0, 0]
            - {scale: 0.62, translate: [0, 3.8]}
            - {scale: 0.58, rotate: 50, translate: [0, 1.9]}
            - {scale: [-0.58, 0.58], rotate: -50, translate: [0, 1.9]}

sweep:
  objects.0.ifs.t: {from: 0, to: 1, count: 6}
