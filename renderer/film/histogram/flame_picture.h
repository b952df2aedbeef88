// A flame as flam3 shows it.
#pragma once

#include "renderer/film/film.h"
#include "renderer/film/histogram/histogram.h"

namespace frond {

// What drawing a flat flame takes, for `render info` and for the check that it fits in memory.
struct FlameWork {
  double points = 0;  // steps of the chaos game, with the zoom, the layers and the post symmetry
  BinGrid grid;
  double bytes = 0;       // of the histogram and the blur's kernels, without the film
  double blur_steps = 0;  // additions in density estimation and the pixel filter, at most
};

FlameWork flame_work(const Flame& flame, const ImageSettings& image);

// Blurs and tones the histogram, and gives each pixel of the film its one sample. An 8-bit file of the film
// then has flam3's levels. `must_stop` is asked often, on any thread; once it is true, the film is of no use.
void develop_flame(
    Histogram histogram, const FlameTone& tone, Film& film,
    const std::function<bool()>& must_stop = [] { return false; });

}  // namespace frond
