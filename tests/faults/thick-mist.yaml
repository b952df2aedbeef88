image: {width: 16, height: 16, samples: 32}
camera: {type: orthographic, position: [0, 5, 0], look_at: [0, 0, 0], up: [0, 0, -1], height: 1}
lights: [{type: ambient}]
ground: {height: -1, material: {color: [1, 1, 1]}}
mist: {density: 5, color: [1, 1, 1], top: 0}
objects: [{ifs: menger, depth: 0, generator: {center: [50, 0, 0], radius: 0.01}}]
