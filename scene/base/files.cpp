#include "scene/base/files.h"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "scene/base/hash.h"

namespace frond {

std::string read_file(const std::filesystem::path& file, const Limit& limit, const Place& named_at) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(named_at, fmt::format("cannot read '{}': {}", file.string(), cause));
  };
  const auto check_size = [&](std::uintmax_t size) {
    if (size > static_cast<std::uintmax_t>(limit.most)) throw refusal("it is " + past(limit));
  };

  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(file, error);
  if (error) throw refusal(error.message());
  if (is_directory(status)) throw refusal("it is a folder");
  if (!is_regular_file(status) && !is_fifo(status)) throw refusal("it is neither a file nor a pipe");
  if (const std::uintmax_t size = file_size(file, error); !error) check_size(size);

  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "rb"), std::fclose);
  if (!stream) throw refusal(std::generic_category().message(errno));
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (const size_t count = std::fread(block.data(), 1, block.size(), stream.get())) {
    bytes.append(block.data(), count);
    check_size(bytes.size());
  }
  if (std::ferror(stream.get())) throw refusal(std::generic_category().message(errno));
  return bytes;
}

const std::string& FileCache::bytes(const std::filesystem::path& file, const Limit& limit,
                                    const Place& named_at) {
  constexpr size_t kMostHeld = 256 << 20;  // a sweep may name a thousand large images
  if (const auto known = bytes_.find(file); known != bytes_.end()) return known->second;
  if (bytes_held_ > kMostHeld) {
    bytes_.clear();
    bytes_held_ = 0;
  }
  std::string read = read_file(file, limit, named_at);
  bytes_held_ += read.size();
  return bytes_[file] = std::move(read);
}

std::uint64_t FileCache::hash(const std::filesystem::path& file, std::uint64_t seed, const Limit& limit,
                              const Place& named_at) {
  if (const auto known = hashes_.find({file, seed}); known != hashes_.end()) return known->second;
  return hashes_[{file, seed}] = hash_bytes(bytes(file, limit, named_at), seed);
}

}  // namespace frond
