// What ImageDecoder asks of the reader of a format.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <stdexcept>

#include "renderer/image/image_header.h"
#include "scene/base/limits.h"

namespace frond {

// What a reader or a writer throws. It gives the cause, and leaves naming the file to the caller.
struct CodecError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

using RowVisitor = std::function<void(int y, std::span<const float> row)>;

// The methods do what those of the same names in ImageDecoder do.
class ImageReader {
 public:
  virtual ~ImageReader() = default;
  virtual ImageHeader header() const = 0;
  virtual bool choose_part(int part) { return part == 0; }
  virtual void read_rows(int first, int end, const RowVisitor& visit) = 0;
};

std::unique_ptr<ImageReader> open_png(const std::string& name);

inline void check_image_size(std::int64_t width, std::int64_t height) {
  if (std::min(width, height) < 1 || std::max(width, height) > limits::kSide.most ||
      width * height > limits::kPixels.most)
    throw CodecError("it is past the limit on pixels");
}

// The channels from `first` to before `end` of a row of RGBA integers, from 0 to 1.
template <class Integer>
std::vector<float> channels_of_rgba(const Integer* row, int width, int first, int end) {
  std::vector<float> values;
  values.reserve(static_cast<size_t>(width) * static_cast<size_t>(end - first));
  for (int x = 0; x < width; ++x) {
    for (int channel = first; channel < end; ++channel)
      values.push_back(static_cast<float>(row[4 * x + channel]) / std::numeric_limits<Integer>::max());
  }
  return values;
}

}  // namespace frond
