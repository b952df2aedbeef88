# A flight into a corner of the sponge's great shaft. There it is a third of itself, so the film loops exactly:
#   render examples/endless-zoom.yaml --denoise -o zoom.mp4
# The sponge grows about that corner, and the camera stands still. It is so large that its far sides change nothing.
image: {width: 640, height: 360, samples: 6, bounces: 2, clamp: 2}
camera: {position: [1.7, 0.75, 3.2], look_at: [0, -0.5, 0], fov: 52}
lights:
  - {type: point, position: [1, -2.2, 0.9], radius: 0.1, color: [1, 0.42, 0.12], intensity: 3.2}
  - {type: sun, azimuth: -120, elevation: 14, color: [0.45, 0.7, 1], intensity: 1.5, size: 2}
sky: {zenith: [0.01, 0.025, 0.07], horizon: [0.01, 0.025, 0.06], glow: 0}
fog: {half_distance: 16}
objects:
  - ifs: menger-sponge
    primitive: cube
    transform: [{translate: [1/3, -1, 1/3]}, {scale: 729}]
    material: {color: "#dccdb4"}
sweep:
  objects.0.transform.1.scale: {from: 729, to: 2187, count: 50, geometric: true, loop: true}
