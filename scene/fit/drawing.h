// A code's attractor, drawn on the target's pixels.
#pragma once

#include "scene/fit/target.h"

namespace frond::fit {

// Exact points of the attractor, each the image of an earlier one.
struct Drawing {
  static constexpr std::uint32_t kNone = ~0u;

  static constexpr std::uint16_t kMostTimes = 27;

  struct Dot {
    Point2 point;
    std::uint32_t source = 0;  // the dot that it is the image of; itself for a fixed point
    std::uint16_t map = 0;
    std::uint16_t times = 1;         // how often the map was applied
    std::uint32_t previous = kNone;  // the previous dot in the same pixel
  };

  std::vector<Dot> dots;
  Mask mask;
  Grid<std::uint32_t> last_dot;       // of each pixel
  std::vector<std::uint32_t> strays;  // dots that fall off the mask; they are not followed further

  bool is_blank() const { return strays.size() == dots.size(); }
};

// Draws up to `fineness` dots along each side of a pixel.
Drawing draw_attractor(const Target& target, const Maps& maps, int fineness);

}  // namespace frond::fit
