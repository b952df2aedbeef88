# A sponge lit from within, in mist. The shafts and the halo are its own light, scattered. It is at its best with
# --denoise.

image: {width: 1280, height: 720, samples: 20, bounces: 2, clamp: 0.4}  # the clamp holds back fireflies
camera: {position: [3.4, 1.5, 5.9], look_at: [0, 0, 0], fov: 31}

lights:
  - {type: point, position: [0, 0.02, 0], color: [1, 0.56, 0.2], intensity: 16}
  - {type: sun, azimuth: -45, elevation: 35, color: [0.35, 0.55, 1], intensity: 0.22, size: 3}
mist: {density: 0.06, color: [0.8, 0.8, 0.8], anisotropy: 0.35, top: 4}
ground: {material: {color: "#3a3c44", specular: 1, roughness: 0.25, grain: {size: 0.5, amount: 0.6, bump: 0.06}}}

objects:
  - ifs: menger
    primitive: cube
    generator: {radius: 1}
    depth: 4
    material: {color: "#b8b2a6"}

  # An ember in the heart of each of its twenty parts.
  - ifs: menger
    generator: {radius: 0.16}
    depth: 1
    material: {emission: {by: address, palette: [[150, 55, 10], [150, 30, 6], [140, 75, 22]]}}
