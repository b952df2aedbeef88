# An attractor depends continuously on its code, so two codes can be mixed map by map.

image: {width: 800, height: 600, samples: 32}

objects:
  - ifs: {blend: [dragon, levy]}

sweep:
  objects.0.ifs.t: {from: 0, to: 1, count: 6}
