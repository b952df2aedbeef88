image: {width: 16, height: 16}
camera: {type: orthographic, position: [0, 0, 5], look_at: [0, 0, 0], height: 1}
background: transparent
objects: [{ifs: menger, depth: 0, primitive: cube, generator: {min: [-3, -3, 0], max: [3, 3, 0.1]}, material: {glass: true}}]
