// An image file of any format, read a row at a time.
#pragma once

#include <filesystem>
#include <iosfwd>

#include "renderer/image/oiio_module.h"

namespace frond {

// Throws InputError, naming the image, for anything that it cannot read.
class ImageDecoder {
 public:
  explicit ImageDecoder(const std::filesystem::path& path);
  ImageDecoder(std::string_view exr_bytes, std::string name);

  const std::string& name() const { return name_; }
  const ImageHeader& header() const { return header_; }

  // An EXR may have several parts; any other file counts as one. Returns false if there is no such part, and
  // leaves the header as it was.
  bool choose_part(int part);

  // Calls `visit(y, row)` from top to bottom, with the channels from `first` to before `end` of each pixel,
  // as the file holds them. It may be called only once.
  void read_rows(int first, int end, const RowVisitor& visit);

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void open(const std::string& format, std::istream&& stream, std::string_view bytes);
  void named(const std::function<void()>& step) const;  // puts the name in the step's errors

  std::string name_;
  std::unique_ptr<ImageReader> input_;
  ImageHeader header_;
};

}  // namespace frond
