// Files that appear whole or not at all.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace frond {

// Writes beside `path`, and takes its place on commit; otherwise it leaves nothing behind. A symbolic link is
// followed, and a device or a pipe is written to directly. Failures throw std::system_error, naming the path.
class AtomicFile {
 public:
  explicit AtomicFile(const std::filesystem::path& path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  const std::filesystem::path& path() const { return path_; }

  void write(std::string_view bytes);
  void seek(std::int64_t offset);

  // Syncs the bytes to the disk, after which commit only has to rename the file.
  void finish();
  void commit();

 private:
  void open_temporary();
  void flush();
  void send(std::string_view bytes);
  void check(bool ok) const;

  std::filesystem::path path_;
  std::filesystem::path target_;     // with links followed
  std::filesystem::path temporary_;  // empty for a device or a pipe
  bool named_ = false;               // the temporary is in its folder
  int descriptor_ = -1;
  std::string buffer_;
};

void write_file(const std::filesystem::path& path, std::string_view bytes);

// Throws InputError if an AtomicFile could not be made there.
void check_writable(const std::filesystem::path& path);

// False for a pipe, a socket or a terminal.
bool allows_seeking(const std::filesystem::path& path);

// Throws InputError unless it is a regular file that may be read.
void check_readable(const std::filesystem::path& path);

// Absolute, with symbolic links followed, even to a file that does not exist yet.
std::filesystem::path resolved_path(const std::filesystem::path& path);

// Text that changes whenever the file is saved or replaced. Empty if there is no such file.
std::string file_stamp(const std::filesystem::path& file);

}  // namespace frond
