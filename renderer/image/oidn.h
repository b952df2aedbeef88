// Open Image Denoise, which is loaded at run time since Debian does not have it.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "scene/base/geometry.h"

namespace frond {

// Throws InputError, with the way to get the library, if there is none that works here. Returns a note for
// the user, or nothing.
std::string check_denoiser();

struct GuidedPixel {
  Color color;
  Color albedo;
  Vec3f normal;
};

// Its filter for ray-traced images, on as many cores as the present TBB arena has.
class OidnFilter {
 public:
  // `scale` brings the image's middle grey to 0.18. Any thread may call `keep_going`.
  OidnFilter(float scale, std::function<bool()> keep_going);
  OidnFilter(const OidnFilter&) = delete;
  OidnFilter& operator=(const OidnFilter&) = delete;
  ~OidnFilter();

  // Replaces the colours of an image that is `width` wide. Returns false if it was told to stop.
  bool run(std::span<GuidedPixel> pixels, int width);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace frond
