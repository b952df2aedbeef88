// `render fit` from start to end: a picture in, and a scene and a comparison out.
#pragma once

#include <filesystem>
#include <optional>

#include "renderer/driver/reporter.h"

namespace frond {

struct FitJob {
  std::filesystem::path picture;
  std::filesystem::path scene;
  bool invert = false;  // the shape is what seems to be the background
  std::optional<int> maps;
  std::uint64_t seed = 0;
  std::optional<double> time_limit;  // in seconds. Default: a minute, unless there are `rounds`
  std::optional<int> rounds;
};

// An interruption ends the search, and the best so far is written.
void run_fit(const FitJob& job, Reporter& reporter);

}  // namespace frond
