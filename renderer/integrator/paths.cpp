#include "renderer/integrator/paths.h"

namespace frond {

namespace {

FROND_WIDE LaneMask lanes_with(const Lanes<std::uint32_t>& traits, std::uint32_t any) {
  return lanes_where([&](size_t lane) { return (traits[lane] & any) != 0; });
}

// A pixel may show several faces, and each should get well spread bounces and lights.
Order order_for(const Dimension& dimension) {
  if (dimension.use == Use::kFilm) return Order::kFaure;
  const bool with_film = dimension.use == Use::kDirection || dimension.use == Use::kLightChoice;
  return dimension.depth == 0 && with_film ? Order::kPlain : Order::kShuffled;
}

}  // namespace

LaneMask Paths::with(std::uint32_t any) const { return alive & lanes_with(traits, any); }

UnitPoints draw_points(const SampleIds& ids, const Dimension& dimension) {
  return draw_points(ids,
                     dimension.number << 32 | static_cast<std::uint64_t>(dimension.depth) << 8 |
                         static_cast<std::uint64_t>(dimension.use),
                     order_for(dimension));
}

}  // namespace frond
