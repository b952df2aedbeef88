image: {width: 32, height: 32}
camera: {type: orthographic, position: [0, 0.5, 0], look_at: [0, 0, 0], up: [0, 0, -1], height: 0.2}
lights: [{type: sun, elevation: 90}]
ground: {height: 0, material: {color: [0.1, 0.1, 0.1]}}
objects: [{ifs: menger, depth: 0, primitive: cube, generator: {min: [-3, 1, -3], max: [3, 1.1, 3]}, material: {glass: true}}]
