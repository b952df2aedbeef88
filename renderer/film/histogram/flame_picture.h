// A flame as flam3 shows it.
#pragma once

#include "renderer/film/film.h"
#include "renderer/film/histogram/histogram.h"

namespace frond {

// Gives each of the film's own pixels its one value. An 8-bit file of the film then has flam3's levels.
void develop_flame(Histogram histogram, const FlameTone& tone, Film& film);

}  // namespace frond
