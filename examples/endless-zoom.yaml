# A flight into a corner of the sponge, which is a third of itself, so the film loops exactly:
#   render examples/endless-zoom.yaml -o zoom.mp4
# The sponge grows about that corner, and the camera stands still. It is so large that its far sides change nothing.
image: {width: 640, height: 360, samples: 12, bounces: 2}
camera: {position: [1.5, 1.1, 2.3], look_at: [0, -0.05, 0], fov: 44}
lights: [{type: sun, azimuth: -28, elevation: 40, color: [1, 0.85, 0.62], intensity: 1.5, size: 2}]
sky: {zenith: [0.2, 0.32, 0.6], horizon: [0.42, 0.5, 0.62], glow: 0}
fog: {half_distance: 14}
objects:
  - ifs: menger-sponge
    primitive: cube
    transform: [{translate: [-1, -1, -1]}, {scale: 729}]
    material: {color: "#d8b890"}
sweep:
  objects.0.transform.1.scale: {from: 729, to: 2187, count: 50, geometric: true, loop: true}
