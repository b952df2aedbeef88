# A scene to start from. Draw it with `render FILE`, or watch it as you edit with `render view FILE`.
# Only `objects` is required: delete any other part to get its default.

image: {width: 1280, height: 720, samples: 64}

# Without a position the camera frames the objects. Angles are in degrees, and y is up.
camera: {azimuth: 28, elevation: 7, fov: 40}

lights:
  - {type: sun, azimuth: -35, elevation: 26, color: [1, 0.9, 0.75], intensity: 1.4, size: 3}
sky: {clouds: {cover: 0.3}}
ground: {material: {color: "#b9b2a6"}}  # quote a colour like this, or write it as linear [r, g, b]

objects:
  # `render ifs list` shows the other built-in codes. For your own, write
  #   ifs: {maps: [{scale: 0.5, translate: [0, 0.5, 0]}, ...]}
  # or
  #   ifs: {file: codes.ifs, name: coral}
  - ifs: sierpinski-pyramid
    primitive: sphere  # or cube
    depth: auto        # down to the pixel; try 3
    material:
      color: {by: address, palette: ["#e8b04a", "#c8553d", "#2a7f8e", "#d98236", "#4c9a6a"]}
