// Notices that files were saved, however the editor does it.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "renderer/platform/atomic_file.h"
#include "renderer/platform/stopwatch.h"

namespace frond {

class FileWatch {
 public:
  // Takes the files as they are now, unless they are watched already.
  void add(const std::vector<std::filesystem::path>& files) {
    for (const std::filesystem::path& file : files) stamps_.try_emplace(file, file_stamp(file));
  }

  // True once for each change, when the files have then been left alone for a moment.
  bool changed() {
    if (since_look_.seconds() < 0.08) return false;
    since_look_.lap();
    bool moving = false;
    for (auto& [file, stamp] : stamps_) {
      const std::string earlier = std::exchange(stamp, file_stamp(file));
      moving = moving || stamp != earlier;
    }
    return std::exchange(settling_, moving) && !moving;
  }

 private:
  std::map<std::filesystem::path, std::string> stamps_;
  bool settling_ = false;
  Stopwatch since_look_;
};

}  // namespace frond
