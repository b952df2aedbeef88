// Parts of an image, which are shards or crops, and putting them together again.
#pragma once

#include "renderer/film/film.h"
#include "renderer/film/record.h"

namespace frond {

struct Part {
  std::string name;  // for messages
  Film film;         // its channels, without counts, and never denoised
  Record record;
};

// Takes all the shards of an image or a crop, or crops that tile the image, in any order. Throws InputError,
// naming the part, for one that is missing, repeated, foreign or unfinished.
Part merge_parts(std::vector<Part> parts);

}  // namespace frond
