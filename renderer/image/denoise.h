// Denoises a film, in tiles, so that the denoiser's memory does not grow with the image.
#pragma once

#include <functional>

#include "renderer/film/film.h"

namespace frond {

// The most that a tile gives along a side.
inline constexpr int kDenoiseTileSize = 768;

// Gives the film its denoised colours. It must have albedo and normals, and all of its window. `keep_going`
// gets the share that is done, from any thread; if it says no, the film is left as it was.
bool denoise(Film& film, const std::function<bool(double done)>& keep_going = {},
             int tile_size = kDenoiseTileSize);

// The memory that this takes beside the film.
double denoising_bytes(const FilmLayout& layout);

}  // namespace frond
