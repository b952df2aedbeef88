// One picture into a film, for callers that need no checkpoints.
#pragma once

#include <functional>

#include "renderer/driver/reporter.h"
#include "renderer/driver/schedule.h"
#include "renderer/film/film.h"

namespace frond {

// Throws InputError if the histogram of a flat flame would not fit in that memory.
void check_flame_fits(const Scene& scene, double memory);

// Of a scene that is a flat flame. It uses the schedule's clock, deadline and interruption.
Outcome expose_flame(const Scene& scene, Film& film, const Schedule& schedule, Reporter& reporter);

// Builds, renders and denoises any scene. Nothing if it is interrupted.
std::optional<Film> exposed_film(
    const Scene& scene, Reporter& reporter, const std::function<bool()>& interrupted = [] { return false; });

}  // namespace frond
