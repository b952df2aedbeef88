# An EisenScript of nearly a thousand million million boxes. Structure Synth would stop at a hundred thousand.
# It is at its best with --denoise.

image: {width: 1280, height: 720, samples: 16, bounces: 3}
camera: {position: [1.9, 0.62, 7.6], look_at: [0.75, 1.2, 0.5], fov: 31}
lights: [{type: sun, azimuth: -48, elevation: 17, color: [1, 0.8, 0.58], intensity: 1.9, size: 1}]
sky: {zenith: [0.04, 0.17, 0.5], horizon: [0.74, 0.7, 0.66], intensity: 0.8, clouds: {cover: 0.25}}
fog: {half_distance: 400}
ground: {height: 0, water: {ripples: 0.015, size: 0.15}, material: {color: "#10242c"}}

objects:
  - eisenscript: {file: spires.es, maxobjects: none}
