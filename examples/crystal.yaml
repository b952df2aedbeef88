# A Sierpinski crystal of spheres. Four maps each shrink the whole by half, towards one corner of a tetrahedron.

image: {width: 1280, height: 720, samples: 32}
camera: {position: [1.75, 0.95, 2.75], look_at: [0.2, 0.22, 0], fov: 32}

lights:
  - {type: point, position: [-3, 4.5, 4], color: [1, 0.9, 0.76], intensity: 52}
  - {type: ambient, color: [0.62, 0.76, 1], intensity: 0.42}
background: [0.2, 0.24, 0.3]
fog: {half_distance: 40}
ground: {material: {color: "#c4bcae"}}

objects:
  - ifs:
      maps:
        - {scale: 1/2, fixed_point: [0, 1, 0]}
        - {scale: 1/2, fixed_point: [0.9428, -1/3, 0]}
        - {scale: 1/2, fixed_point: [-0.4714, -1/3, 0.8165]}
        - {scale: 1/2, fixed_point: [-0.4714, -1/3, -0.8165]}
    generator: {center: [0, 0, 0], radius: 0.8165}  # at this size the spheres just touch
    depth: 5                                        # 4^5 spheres; 20 gives a trillion, in a few megabytes
    material: {color: "#e0762e"}
