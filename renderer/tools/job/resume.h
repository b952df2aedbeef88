// Work that an earlier run left: a frame's checkpoint, or a movie's finished frame.
#pragma once

#include <optional>

#include "renderer/film/film.h"
#include "renderer/tools/job/plan.h"

namespace frond {

// Throws InputError if a run without --resume would overwrite the frame's checkpoint.
void check_checkpoint(const Frame& frame, bool resume);

// The film of the frame's checkpoint, if there is one yet. Throws InputError if that is damaged, is of
// another picture, or holds more samples than are asked for.
std::optional<Film> resumed_film(Frame& frame);

// Whether each of the frame's outputs is there, records this scene, its overrides and its samples, and was
// made from the files that the scene reads as they are now.
bool is_written(const Frame& frame);

// Whether this frame of a movie need not be rendered again. Another render may since have overwritten the
// frame's other outputs, so its PNGs and JPEGs are restored from the movie's frame, and its EXRs must still
// match that.
bool reuse_movie_frame(const Frame& frame, Reporter& reporter);

}  // namespace frond
