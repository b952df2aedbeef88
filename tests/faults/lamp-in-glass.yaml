image: {width: 8, height: 8, samples: 2048}
camera: {type: orthographic, position: [0, 0.5, 0], look_at: [0, 0, 0], up: [0, 0, -1], height: 0.2}
lights: [{type: point, position: [0, 3, 0], intensity: 9, radius: 0.3}]
ground: {height: 0, material: {color: [0.1, 0.1, 0.1]}}
objects: [{ifs: menger, depth: 0, generator: {center: [0, 3, 0], radius: 1}, material: {glass: true, color: [0.25, 0.25, 0.25]}}]
