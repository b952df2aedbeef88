// When a job denoises, and what it tells the user.
#pragma once

#include <functional>

#include "renderer/driver/reporter.h"
#include "renderer/film/film.h"

namespace frond {

// A shard has gaps, and so leaves it to the merge.
inline bool is_denoised_here(const Scene& scene, const FilmLayout& layout) {
  return scene.image.denoise && layout.shard.count == 1;
}

// Throws InputError if there is no denoiser.
void require_denoiser(Reporter& reporter);

// Shows its progress. Returns false, and leaves the film noisy, if it is interrupted.
bool denoise_film(Film& film, Reporter& reporter, const std::function<bool()>& interrupted = {});

}  // namespace frond
