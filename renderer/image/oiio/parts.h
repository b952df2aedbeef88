// What the files of the module share.
#pragma once

#include "renderer/image/oiio_module.h"

namespace frond::oiio {

std::unique_ptr<ImageReader> open_webp(const std::string& name);

// `plain` is OpenImageIO's reader of the same file.
std::unique_ptr<ImageReader> with_tiff_corrections(std::unique_ptr<ImageReader> plain,
                                                   const std::string& name);

void write_jpeg(const ImageHeader& header, const std::function<const Rgba*(int top, int rows)>& band,
                const std::function<void(std::string_view bytes)>& write);

// Few enough to hold in memory, and a multiple of those that an EXR compresses together.
inline int band_rows(int width) {
  constexpr int kBlock = 32;
  return kBlock * std::max(2, (1 << 20) / kBlock / width);
}

}  // namespace frond::oiio
