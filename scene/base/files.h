// Reading the files that a user names.
#pragma once

#include <any>
#include <filesystem>
#include <map>
#include <string>
#include <typeindex>

#include "scene/base/limits.h"

namespace frond {

// All the bytes of a regular file or a pipe. Throws InputError, at the place that names the file, if it
// cannot be read or is past the limit.
std::string read_file(const std::filesystem::path& file, const Limit& limit = limits::kFileBytes,
                      const Place& named_at = {});

// What has been read so far, so that the frames of a sweep need not each read and parse the same files.
class FileCache {
 public:
  // As read_file. The result is valid until the next call.
  const std::string& bytes(const std::filesystem::path& file, const Limit& limit = limits::kFileBytes,
                           const Place& named_at = {});

  // hash_bytes of the file.
  std::uint64_t hash(const std::filesystem::path& file, std::uint64_t seed, const Limit& limit,
                     const Place& named_at);

  // The result of `parse`, which is called once for each file and type of result.
  template <class Parse>
  const auto& parsed(const std::filesystem::path& file, const Parse& parse) {
    using Result = decltype(parse());
    std::any& known = parsed_[{file, typeid(Result)}];
    if (!known.has_value()) known = parse();
    return *std::any_cast<Result>(&known);
  }

 private:
  std::map<std::filesystem::path, std::string> bytes_;
  size_t bytes_held_ = 0;
  std::map<std::pair<std::filesystem::path, std::uint64_t>, std::uint64_t> hashes_;
  std::map<std::pair<std::filesystem::path, std::type_index>, std::any> parsed_;
};

}  // namespace frond
