# A flame, flat, as flam3 would show it. `render examples/rosette.flame` draws the same.
flame: {file: rosette.flame, name: rosette}
