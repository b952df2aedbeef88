# The shortest scene. The depth, the colours, the camera, the light and the ground are all chosen for you.

objects: [{ifs: fern}]
