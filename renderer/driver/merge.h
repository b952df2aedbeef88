// Shards and crops, put together again.
#pragma once

#include <filesystem>
#include <vector>

#include "renderer/driver/reporter.h"
#include "renderer/image/part.h"

namespace frond {

// Takes all the shards of an image or a crop, or crops that tile the image, in any order. Throws InputError,
// naming the part, for one that is missing, repeated, foreign or unfinished.
Part merge_parts(std::vector<Part> parts);

// The result is denoised if `denoise` or the parts ask for it.
void merge_files(const std::vector<std::filesystem::path>& parts,
                 const std::vector<std::filesystem::path>& outputs, bool denoise, Reporter& reporter);

}  // namespace frond
