#include "tests/support/folder.h"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <system_error>

namespace frond::test {

TempFolder::TempFolder() {
  std::string name = std::filesystem::temp_directory_path() / "frond-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::system_error(errno, std::generic_category(), name);
  path_ = name;
}

TempFolder::~TempFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TempFolder::write(const std::filesystem::path& name, std::string_view bytes) const {
  std::filesystem::path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream stream(file, std::ios::binary);
  if (!(stream << bytes << std::flush)) throw std::runtime_error("cannot write " + file.string());
  return file;
}

std::string TempFolder::read(const std::filesystem::path& name) const { return contents_of(path_ / name); }

std::vector<std::string> TempFolder::files(const std::filesystem::path& name) const {
  std::vector<std::string> found;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(path_ / name)) {
    if (!entry.is_directory()) found.push_back(entry.path().lexically_relative(path_ / name));
  }
  std::sort(found.begin(), found.end());
  return found;
}

std::string contents_of(const std::filesystem::path& file) {
  const std::ifstream stream(file, std::ios::binary);
  if (!stream) throw std::runtime_error("cannot read " + file.string());
  std::ostringstream bytes;
  bytes << stream.rdbuf();
  return bytes.str();
}

std::filesystem::path source_path(const std::filesystem::path& name) { return FROND_SOURCE_DIR / name; }

}  // namespace frond::test
