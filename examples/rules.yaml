# Rules change one part of a tree. The first letter of an address colours the main branches.

image: {width: 800, height: 800, samples: 16}
camera: {position: [0, 1.2, 8], look_at: [0, 1.25, 0], fov: 23}

objects:
  - ifs:
      maps:
        - [0.04, 0, 0, 0.45, 0, 0]                         # 1: the trunk
        - {scale: 0.6, rotate: -3, translate: [0, 1]}      # 2: the crown
        - {scale: 0.36, rotate: 42, translate: [0, 1]}     # 3 and 4: the upper boughs
        - {scale: 0.36, rotate: -46, translate: [0, 0.9]}
        - {scale: 0.42, rotate: 66, translate: [0, 0.65]}  # 5 and 6: the lower boughs
        - {scale: 0.42, rotate: -70, translate: [0, 0.55]}
        - [0.03, 0, 0, 0.25, 0, 0.45]                      # 7: the top of the trunk
    material:
      color: {by: address, palette: ["#5a3d28", "#3f8f3a", "#8fae2e", "#1f8f7a", "#e09a28", "#c8452d", "#5a3d28"]}

sweep:
  objects.0.ifs.rules:
    - []
    - [{map: 6, draw: false}]                # the red bough goes, and its small copies stay
    - [{map: 6, keep: false}]                # it stays, and its small copies go
    - [{map: 6, after: [3, 5], keep: false}] # they go only where they would bear bough 3 or 5
