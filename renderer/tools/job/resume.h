// Whether a frame starts from nothing or from its checkpoint.
#pragma once

#include <optional>

#include "renderer/film/film.h"
#include "renderer/tools/job/plan.h"

namespace frond {

// Throws InputError if a run without --resume would overwrite the frame's checkpoint.
void check_checkpoint(const Frame& frame, bool resume);

// The film of the frame's checkpoint, if there is one yet. Throws InputError if that is damaged, is of
// another picture, or holds more samples than are asked for.
std::optional<Film> resumed_film(const Frame& frame);

}  // namespace frond
