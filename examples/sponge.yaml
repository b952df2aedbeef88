# A Menger sponge of cubes. Each level keeps 20 of 27 cubes, so depth 5 has 3.2 million.

image: {width: 1280, height: 720, samples: 32, bounces: 6}
camera: {azimuth: 33, elevation: 20}  # with no position, the camera frames the objects

lights:
  - {type: sun, azimuth: -22, elevation: 44, color: [1, 0.88, 0.7], intensity: 1.4, size: 2}
sky: {zenith: [0.2, 0.34, 0.66], intensity: 0.8}
ground: {material: {color: "#7f8c96"}}

objects:
  - ifs: menger-sponge
    primitive: cube
    depth: 5
    material: {color: "#eadbc0"}
