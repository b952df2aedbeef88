# The escape-time solids that have names.

# Daniel White and Paul Nylander, 2009.
mandelbulb:
  steps: [{power: 8}, add]
  bailout: 2

# Tom Lowe, 2010.
mandelbox:
  steps: [{box_fold: 1}, {sphere_fold: [0.5, 1]}, {scale: 2}, add]
  bailout: 16

# Alan Norton, 1982.
quaternion-julia:
  steps: [square, add]
  julia: [-0.2, 0.75, 0.15]

# Knighty's kaleidoscopic IFS, 2010: the mirrors of an octahedron, a scale and a turn.
kaleidoscope:
  steps:
    - mirror: [1, 0, 0]
    - mirror: [0, 1, 0]
    - mirror: [0, 0, 1]
    - mirror: [-1, 1, 0]
    - mirror: [0, 1, -1]
    - mirror: [1, 0, -1]
    - {scale: 2.6, fixed_point: [0.6, 1, 0.2]}
    - rotate: -15
  bailout: 4
