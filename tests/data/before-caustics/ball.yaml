image: {width: 16, height: 12, samples: 4, filter: box}
camera: {position: [0.9, 3.2, 1.6], look_at: [0.6, -0.5, 0], fov: 20}
lights: [{type: sun, direction: [-1, 0.7, 0], size: 0}]
ground: {height: -0.51, material: {color: [0.3, 0.3, 0.3]}}
objects: [{ifs: menger, depth: 0, generator: {center: [0, 0, 0], radius: 0.5}, material: {glass: true}}]
