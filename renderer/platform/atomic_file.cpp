#include "renderer/platform/atomic_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

#include "renderer/platform/descriptor.h"
#include "scene/base/error.h"

namespace frond {
namespace {

namespace fs = std::filesystem;

constexpr size_t kWriteBuffer = 1 << 20;

std::string name_in_proc(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

// Random, since machines that share a folder can share a process number.
fs::path temporary_beside(const fs::path& target) {
  std::random_device device;
  return target.parent_path() / (".frond-" + std::to_string(device()) + std::to_string(device()) + ".tmp");
}

bool is_device_or_pipe(const fs::path& path) {
  std::error_code absent;
  return fs::is_other(path, absent);
}

std::string problem_with_output(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (!fs::status_known(status)) return error.message();
  if (fs::is_directory(status) || !path.has_filename()) return "it is a folder";
  if (fs::exists(status) && access(path.c_str(), W_OK) != 0) return "it is read-only";
  if (fs::is_socket(status)) return "it is a socket";
  if (fs::is_other(status)) return {};
  const fs::path folder = resolved_path(path).parent_path();
  if (!fs::is_directory(folder, error)) return "there is no folder " + folder.string();
  try {
    const AtomicFile trial(path);
  } catch (const std::system_error& failure) {
    if (failure.code().value() == ENOSPC || failure.code().value() == EDQUOT)
      throw;  // not the user's mistake
    return failure.code().message();
  }
  return {};
}

}  // namespace

AtomicFile::AtomicFile(const fs::path& path) : path_(path) {
  if (is_device_or_pipe(path)) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    open_temporary();
  }
  check(descriptor_ >= 0);
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (named_) unlink(temporary_.c_str());
}

void AtomicFile::open_temporary() {
  target_ = resolved_path(path_);
  temporary_ = temporary_beside(target_);
  // A file with no name leaves no litter even after SIGKILL, but not every file system has them.
  if (access("/proc/self/fd", X_OK) == 0) {
    descriptor_ = open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  }
  if (descriptor_ < 0) {
    descriptor_ = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    named_ = descriptor_ >= 0;
  }
  struct stat older{};
  if (descriptor_ >= 0 && stat(target_.c_str(), &older) == 0) fchmod(descriptor_, older.st_mode & 0777);
}

void AtomicFile::check(bool ok) const {
  if (ok) return;
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), "cannot write " + path_.string());
}

void AtomicFile::send(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno == EINTR) continue;
    check(written > 0);
    bytes.remove_prefix(static_cast<size_t>(written));
  }
}

void AtomicFile::flush() {
  send(buffer_);
  buffer_.clear();
}

void AtomicFile::write(std::string_view bytes) {
  if (buffer_.size() + bytes.size() > kWriteBuffer) flush();
  if (bytes.size() > kWriteBuffer) return send(bytes);
  buffer_ += bytes;
}

void AtomicFile::seek(std::int64_t offset) {
  flush();
  check(lseek(descriptor_, offset, SEEK_SET) >= 0);
}

void AtomicFile::finish() {
  if (descriptor_ < 0) return;
  flush();
  if (!temporary_.empty()) {
    check(fsync(descriptor_) == 0);
    named_ = named_ || linkat(AT_FDCWD, name_in_proc(descriptor_).c_str(), AT_FDCWD, temporary_.c_str(),
                              AT_SYMLINK_FOLLOW) == 0;
    check(named_);
  }
  check(close(std::exchange(descriptor_, -1)) == 0);
}

void AtomicFile::commit() {
  finish();
  if (temporary_.empty()) return;
  check(rename(temporary_.c_str(), target_.c_str()) == 0);
  named_ = false;
}

void write_file(const fs::path& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

void check_writable(const fs::path& path) {
  const std::string problem = problem_with_output(path);
  if (!problem.empty()) throw InputError("cannot write " + path.string() + ": " + problem);
}

bool allows_seeking(const fs::path& path) {
  std::error_code absent;
  // Opening a pipe, even for a moment, would end its reader.
  if (!fs::is_character_file(path, absent)) return !fs::is_fifo(path, absent) && !fs::is_socket(path, absent);
  const Descriptor device(open(path.c_str(), O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
  return lseek(device.get(), 0, SEEK_SET) >= 0;
}

void check_readable(const fs::path& path) {
  if (access(path.c_str(), R_OK) != 0) {
    const std::string cause = std::generic_category().message(errno);
    throw InputError("cannot read " + path.string() + ": " + cause);
  }
  if (!fs::is_regular_file(path)) throw InputError("cannot read " + path.string() + ": it is not a file");
}

fs::path resolved_path(const fs::path& path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  fs::path result = fs::absolute(path, error);
  for (int i = 0; i < kMostLinks && fs::is_symlink(result, error); ++i) {
    result = result.parent_path() / fs::read_symlink(result, error);
  }
  const fs::path folder = fs::canonical(result.parent_path(), error);
  return error ? result : folder / result.filename();
}

std::string file_stamp(const fs::path& file) {
  struct stat facts{};
  if (stat(file.c_str(), &facts) != 0) return "";
  return fmt::format("{} {} {} {}.{}", facts.st_dev, facts.st_ino, facts.st_size, facts.st_mtim.tv_sec,
                     facts.st_mtim.tv_nsec);
}

}  // namespace frond
