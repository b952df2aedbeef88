# A Sierpinski crystal of metal spheres, under a soft light.

image: {width: 1280, height: 720, samples: 128, bounces: 6, clamp: 3}  # the clamp keeps fireflies off the floor
camera: {position: [1.5, 0.75, 2.7], look_at: [0, 0.22, 0], fov: 34, aperture: 0.01}

lights:
  # The radius softens its shadows. `--sweep lights.0.orbit=0:270:4` turns it about the crystal.
  - {type: point, position: [-3, 5, 4], radius: 0.6, color: [1, 0.92, 0.8], intensity: 55}
sky: {intensity: 0.7}
ground:
  checker: {colors: ["#c9c3b8", "#8f9498"], size: 0.5}

objects:
  - ifs:
      # Each map shrinks the whole by half towards one corner of a tetrahedron.
      maps:
        - {scale: 1/2, fixed_point: [0, 1, 0]}
        - {scale: 1/2, fixed_point: [0.9428, -1/3, 0]}
        - {scale: 1/2, fixed_point: [-0.4714, -1/3, 0.8165]}
        - {scale: 1/2, fixed_point: [-0.4714, -1/3, -0.8165]}
    generator: {center: [0, 0, 0], radius: 0.8165}  # at this size the spheres just touch
    depth: 4                                        # 4^4 spheres
    material: {color: "#f0b860", metal: true, roughness: 0.25}
