// The members of OiioModule.
#pragma once

#include "renderer/image/oiio_module.h"

namespace frond::oiio {

std::unique_ptr<OiioInput> open_input(const std::string& format, const std::string& name,
                                      std::string_view bytes, int threads);

void write_jpeg(const ImageHeader& header, const std::function<const Rgba*(int top, int rows)>& band,
                const std::function<void(std::string_view bytes)>& write);

// Few enough to hold in memory, and a multiple of those that an EXR compresses together.
inline int band_rows(int width) {
  constexpr int kBlock = 32;
  return kBlock * std::max(2, (1 << 20) / kBlock / width);
}

}  // namespace frond::oiio
