image: {width: 120, height: 90, samples: 4, denoise: true}
camera: {position: [0, 0, 5], look_at: [0, 0, 0], fov: 30, aperture: 0.5, focus: 2.5}
background: transparent
lights: [{type: ambient}]
objects: [{ifs: menger, depth: 0, generator: {radius: 0.7}, material: {color: [0.5, 0.5, 0.5]}}]
