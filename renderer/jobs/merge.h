// Shards and crops, put together again.
#pragma once

#include <filesystem>
#include <vector>

#include "renderer/film/part.h"

namespace frond {

// Takes all the shards of an image or a crop, or crops that tile the image, in any order. Throws InputError,
// naming the part, for one that is missing, repeated, foreign or unfinished.
Part merge_parts(std::vector<Part> parts);

void merge_files(const std::vector<std::filesystem::path>& parts,
                 const std::vector<std::filesystem::path>& outputs);

}  // namespace frond
