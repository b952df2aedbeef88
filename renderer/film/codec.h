// OpenImageIO's readers and writers, a band of rows at a time, for the rest of this folder.
#pragma once

#include <functional>
#include <iosfwd>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "renderer/film/image_file.h"
#include "renderer/platform/atomic_file.h"

namespace frond {

struct ImageHeader {
  int width = 0;  // of the whole image
  int height = 0;
  Rect window;  // the pixels that the file holds, from the top left of the whole image
  std::vector<std::string> channels;
  bool linear = true;  // floating-point and premultiplied; otherwise sRGB with straight alpha
  std::map<std::string, std::string> attributes;
  std::string profile;  // ICC
  int orientation = 1;  // as Exif numbers them
};

// Calls `visit(top, rows)` for bands that cover the window, each small enough to hold in memory.
void for_each_band(const Rect& window, const std::function<void(int top, int rows)>& visit);

// Gives a band's pixels, valid until the next call: floats for a linear image, and Rgba for any other.
using BandSource = std::function<const void*(int top, int rows)>;

void encode_image(AtomicFile& file, ImageFormat format, const ImageHeader& header, const BandSource& band);

// Throws InputError, naming the image, for anything that it cannot read.
class ImageDecoder {
 public:
  explicit ImageDecoder(const std::filesystem::path& path);
  ImageDecoder(std::string_view exr_bytes, std::string name);
  ~ImageDecoder();

  const std::string& name() const { return name_; }
  const ImageHeader& header() const { return header_; }

  // An EXR may have several parts; any other file counts as one. Returns false if there is no such part, and
  // leaves the header as it was.
  bool choose_part(int part);

  // Calls `visit(y, row)` from top to bottom, with the channels from `first` to before `end` of each pixel,
  // as the file holds them.
  using RowVisitor = std::function<void(int y, std::span<const float> row)>;
  void read_rows(int first, int end, const RowVisitor& visit);

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  struct Input;
  void open(const std::string& format, std::istream&& bytes);
  void read_header();

  std::string name_;
  std::unique_ptr<Input> input_;
  ImageHeader header_;
};

}  // namespace frond
