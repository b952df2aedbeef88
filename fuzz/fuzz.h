// What the fuzz targets share. A reader may refuse its input with an InputError; any other end is a finding.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "scene/base/error.h"

namespace frond::fuzz {

inline std::string_view as_bytes(const std::uint8_t* data, size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

inline void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "broken promise: %s\n", promise);
  std::abort();
}

}  // namespace frond::fuzz
