# Close to a Mandelbulb, in the light of a shallow sea. It is at its best with --denoise.

image: {samples: 8, bounces: 2}
camera: {position: [1.05, 0.42, 1.05], look_at: [0.3, 0.42, 0.72], fov: 40}

lights: [{type: sun, azimuth: 115, elevation: 48, color: [1, 0.88, 0.68], intensity: 2.6, size: 3}]
sky: {zenith: [0.08, 0.32, 0.45], horizon: [0.004, 0.04, 0.09]}
fog: {half_distance: 2.2}

objects:
  - escape: mandelbulb
    material:
      specular: 0.4
      color: {by: orbit, palette: ["#2a0c30", "#982840", "#e8784c", "#f8e4c4", "#f06a78"]}
