// What the user asks of a nightly run.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace frond {

struct NightlySettings {
  std::filesystem::path program;  // the `render` that draws each scene
  std::filesystem::path scenes;
  std::filesystem::path gallery;
  std::vector<std::string> overrides;  // PATH=VALUE, for every scene
  std::optional<int> threads;
  double timeout = 3600;               // in seconds, for each scene
  std::optional<double> memory_limit;  // in bytes, for each scene. Default: most of what there is
  int keep = 14;                       // nights
};

}  // namespace frond
