# A flight into the sponge, which eases in and out while the lamp at its heart turns from amber to blue:
#   render examples/sponge-flight.yaml --denoise -o flight.mp4
image: {width: 640, height: 360, samples: 16, bounces: 3, clamp: 4}

lights:
  - {type: point, position: [0, 0.18, 0], radius: 0.04, intensity: 0.33}
  - {type: sun, azimuth: -58, elevation: 24, color: [1, 0.86, 0.7], intensity: 0.9, size: 2}
sky: {zenith: [0.03, 0.06, 0.16], horizon: [0.07, 0.08, 0.14], glow: 0}
fog: {half_distance: 40}
ground: {material: {color: "#3c4250"}}

objects:
  - {ifs: menger-sponge, primitive: cube, material: {color: "#e6dccb"}}

animation:
  duration: 5
  shutter: 0.5
  keys:
    camera.position: {values: [[3.6, 1.5, 5], [0.6, 0.2, 2.3], [-0.12, -0.08, 0.5]], ease: true}
    camera.look_at: {values: [[0, -0.05, 0], [0, 0, -0.3], [0.25, 0.02, -1]], ease: true}
    camera.fov: {values: [32, 68], ease: true}
    lights.0.color: {at: [1.5, 4.5], values: ["#ff8a30", "#50a8ff"], ease: true}
