// Scratch files for tests.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace frond::test {

// A new, empty folder, removed with all that it holds.
class TempFolder {
 public:
  TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;
  ~TempFolder();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

  // Makes the folders on the way, and returns the whole path.
  std::filesystem::path write(const std::filesystem::path& name, std::string_view bytes) const;
  std::string read(const std::filesystem::path& name) const;

  // Every file at or under `name`, relative to it and sorted.
  std::vector<std::string> files(const std::filesystem::path& name = {}) const;

 private:
  std::filesystem::path path_;
};

// Throws if there is no such file.
std::string contents_of(const std::filesystem::path& file);

// A path in the checkout, such as "examples/crystal.yaml".
std::filesystem::path source_path(const std::filesystem::path& name);

}  // namespace frond::test
