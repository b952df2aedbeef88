# A fern of real leaves. The generator is a mesh, and a piece becomes a leaf once it is `detail` pixels across.

image: {width: 1280, height: 720, samples: 12}
camera: {position: [1, 4, 13], look_at: [0, 2.05, 0], fov: 33}

lights:
  - {type: sun, azimuth: 140, elevation: 35, size: 3, color: [1, 0.92, 0.75], intensity: 2.4}
  - {type: ambient, color: [0.7, 0.8, 1], intensity: 0.5}
background: "#0c120e"

objects:
  - ifs:
      maps:
        - {scale: 0.87, rotate: {axis: [0.5, 0, -1], angle: 5}, translate: [0, 1.6, 0]}
        - {scale: 0.33, rotate: {axis: [0.2, 0.2, 1], angle: 62}, translate: [0, 1.5, 0]}
        - {scale: 0.33, rotate: {axis: [0.2, -0.2, -1], angle: 62}, translate: [0, 0.9, 0]}
    condensation: {shape: branch, from: [0, 0, 0], to: [0, 1.6, 0], radius: [0.06, 0.052], material: {color: "#7a6a2c"}}
    primitive: {mesh: leaf.obj}
    generator: mesh
    detail: 75
    transform: [{rotate: {axis: [0, 0, 1], angle: -52}}, {translate: [-5.5, 0.6, 0]}]
    material: {color: "#5f9a2a", translucency: 0.4, specular: 0.5, roughness: 0.35, tint: 0.25}
