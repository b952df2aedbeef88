#include "renderer/tools/viewer/watch.h"

#include <utility>

#include "renderer/platform/atomic_file.h"

namespace frond {

void FileWatch::add(const std::vector<std::filesystem::path>& files) {
  for (const std::filesystem::path& file : files) stamps_.try_emplace(file, file_stamp(file));
}

bool FileWatch::changed() {
  if (since_look_.seconds() < 0.08) return false;
  since_look_.lap();
  bool moving = false;
  for (auto& [file, stamp] : stamps_) {
    const std::string earlier = std::exchange(stamp, file_stamp(file));
    moving = moving || stamp != earlier;
  }
  return std::exchange(settling_, moving) && !moving;
}

}  // namespace frond
