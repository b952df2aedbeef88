#include <tbb/parallel_for.h>

#include "renderer/image/encoders.h"
#include "renderer/image/oiio_module.h"

namespace frond {

void encode_jpeg(AtomicFile& file, const ImageHeader& header, const RowSource<Rgba>& source) {
  const auto width = static_cast<size_t>(header.window.width);
  std::vector<Rgba> pixels;
  const auto band = [&](int top, int rows) {
    pixels.resize(width * static_cast<size_t>(rows));
    tbb::parallel_for(0, rows,
                      [&](int i) { source(top + i, {&pixels[width * static_cast<size_t>(i)], width}); });
    return pixels.data();
  };
  try {
    oiio_module().write_jpeg(header, band, [&](std::string_view bytes) { file.write(bytes); });
  } catch (const CodecError& error) {
    throw std::runtime_error("cannot write " + file.path().string() + ": " + error.what());
  }
}

}  // namespace frond
