# A flame, flat, as flam3 would show it. `render examples/medusa.flame` draws the same.
flame: {file: medusa.flame, name: rosette}
