// Notices that files were saved, however the editor does it.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "renderer/platform/stopwatch.h"

namespace frond {

class FileWatch {
 public:
  // Takes the files as they are now, unless they are watched already.
  void add(const std::vector<std::filesystem::path>& files);

  // True once for each change, when the files have then been left alone for a moment.
  bool changed();

 private:
  std::map<std::filesystem::path, std::string> stamps_;
  bool settling_ = false;
  Stopwatch since_look_;
};

}  // namespace frond
