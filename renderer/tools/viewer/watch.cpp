#include "renderer/tools/viewer/watch.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <utility>

namespace frond {
namespace {

std::string stamp_of(const std::filesystem::path& file) {
  struct stat facts{};
  if (stat(file.c_str(), &facts) != 0) return "";
  return fmt::format("{} {} {}.{}", facts.st_ino, facts.st_size, facts.st_mtim.tv_sec, facts.st_mtim.tv_nsec);
}

}  // namespace

void FileWatch::add(const std::vector<std::filesystem::path>& files) {
  for (const std::filesystem::path& file : files) stamps_.try_emplace(file, stamp_of(file));
}

bool FileWatch::changed() {
  const auto now = std::chrono::steady_clock::now();
  if (now - looked_ < std::chrono::milliseconds(80)) return false;
  looked_ = now;
  bool moving = false;
  for (auto& [file, stamp] : stamps_) {
    const std::string earlier = std::exchange(stamp, stamp_of(file));
    moving = moving || stamp != earlier;
  }
  return std::exchange(settling_, moving) && !moving;
}

}  // namespace frond
