#include "renderer/image/decoder.h"

#include <tbb/task_arena.h>

#include <fstream>
#include <sstream>

#include "renderer/image/validate_exr.h"
#include "renderer/platform/atomic_file.h"
#include "renderer/platform/memory.h"
#include "scene/base/text.h"

namespace frond {

ImageDecoder::ImageDecoder(const std::filesystem::path& path) : name_(path.string()) {
  check_readable(path);
  // The extension alone picks the reader. Left to guess, OpenImageIO would try all of its own on a damaged
  // file.
  const std::string extension = path.extension().string();
  if (extension.size() < 2) fail("its name has no extension to tell the format");
  open(lowercase(extension.substr(1)), std::ifstream(path, std::ios::binary), {});
}

ImageDecoder::ImageDecoder(std::string_view exr_bytes, std::string name) : name_(std::move(name)) {
  open("exr", std::istringstream(std::string(exr_bytes)), exr_bytes);
}

void ImageDecoder::open(const std::string& format, std::istream&& stream, std::string_view bytes) {
  if (format == "exr" && !exr_header_is_sound(stream))
    fail("its header is damaged, or past the limit on pixels");
  // OpenEXR reads with a pool of its own, for which a limit on address space may leave no room.
  const int threads = address_space_is_limited() ? 1 : tbb::this_task_arena::max_concurrency();
  named([&] {
    input_ = format == "png" ? open_png(name_) : oiio_module().open(format, name_, bytes, threads);
    header_ = input_->header();
  });
}

bool ImageDecoder::choose_part(int part) {
  if (!input_->choose_part(part)) return false;
  named([&] { header_ = input_->header(); });
  return true;
}

void ImageDecoder::read_rows(int first, int end, const RowVisitor& visit) {
  named([&] { input_->read_rows(first, end, visit); });
}

void ImageDecoder::fail(const std::string& cause) const {
  const std::string line = cause.substr(0, cause.find('\n'));
  throw InputError("cannot read the image " + name_ + ": " + (line.empty() ? "it is damaged" : line));
}

void ImageDecoder::named(const std::function<void()>& step) const {
  try {
    step();
  } catch (const CodecError& error) {
    fail(error.what());
  }
}

}  // namespace frond
