# A flame with 3-D variations as an object, in the colours of its own palette. It is at its best with --denoise.
image: {width: 1280, height: 720, samples: 24, clamp: 2}
camera: {azimuth: 20, elevation: 36}
lights:
  - {type: sun, azimuth: -50, elevation: 38, color: [1, 0.9, 0.75], intensity: 2, size: 6}
  - {type: sun, azimuth: 150, elevation: 25, color: [0.5, 0.7, 1], intensity: 0.8, size: 12}
sky: {zenith: [0.1, 0.14, 0.22], horizon: [0.05, 0.06, 0.09], glow: 0}
background: "#0a0d14"
fog: {half_distance: 40}
ground: {material: {color: "#1c2028", specular: 0.5, roughness: 0.3}}
objects:
  - ifs: {file: rosette.flame, name: brooch}
    transform: {rotate: {axis: [1, 0, 0], angle: -90}}  # a flame's z is up
    material: {specular: 0.7}
