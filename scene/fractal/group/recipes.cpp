#include "scene/fractal/group/recipes.h"

#include "scene/base/error.h"

namespace frond {

namespace {

// The Apollonian packing that grows from four circles in the xy-plane, or five spheres, each of which touches
// the others.
KleinianGroup packing_group(std::span<const Ball> touching) {
  Inversive sum;
  for (const Ball& sphere : touching) sum = sum + inversive(sphere);
  // Each mirror cuts all the spheres but one at right angles.
  std::vector<Conformal> mirrors;
  for (const Ball& sphere : touching)
    mirrors.push_back(inversion(sum - inversive(sphere) * static_cast<double>(touching.size() - 2)));
  return group_of(mirrors, touching);
}

KleinianGroup soddy_packing() {
  const double radius = std::sqrt(6.0) - 2;
  std::vector<Ball> spheres{{Vec3(0), -1}, {{0, 1 - radius, 0}, radius}};
  for (const double azimuth : {60, 180, 300})
    spheres.push_back({direction_at(azimuth, -degrees(std::asin(1.0 / 3))) * (1 - radius), radius});
  return packing_group(spheres);
}

// Inversions in a ring of spheres that touch, and that rise and fall. A short string of pearls between each
// two closes up into a loop, which runs out into the point where they touch.
KleinianGroup pearl_necklace() {
  constexpr size_t kMirrors = 6, kPearls = 6;
  constexpr double kLoop = 0.47;  // its diameter
  const auto center = [](size_t i) {
    return rotation({0, 1, 0}, 360.0 * static_cast<double>(i) / kMirrors) *
           Vec3(0, i % 2 == 0 ? 0.1 : -0.1, 1);
  };
  const double radius = (center(0) - center(1)).length() / 2;
  std::vector<Conformal> mirrors;
  std::vector<Ball> pearls;
  for (size_t i = 0; i < kMirrors; ++i) {
    mirrors.push_back(inversion(inversive({center(i), radius})));
    // Inverted about that point, the two are parallel planes, and the string is straight.
    const Vec3 touching = (center(i) + center(i + 1)) / 2, along = unit(center(i + 1) - center(i));
    const double pearl = 1 / (2 * radius * kPearls);
    for (size_t j = 0; j < kPearls; ++j) {
      const Vec3 place =
          touching - unit(touching) / kLoop + along * (pearl * (static_cast<double>(2 * j + 1) - kPearls));
      pearls.push_back(ball_from(inversion(inversive({touching, 1}))(inversive({place, pearl}))));
    }
  }
  return group_of(mirrors, pearls);
}

}  // namespace

KleinianGroup group_of(std::span<const Conformal> maps, std::span<const Ball> spheres) {
  Code code{.planar = true};
  for (const Conformal& map : maps) {
    code.maps.emplace_back(NonlinearMap{map});
    code.planar = code.planar && keeps_xy_plane(map);
  }
  return {code, {spheres.begin(), spheres.end()}};
}

KleinianGroup grandma_group(std::complex<double> a, std::complex<double> b) {
  const std::complex<double> i(0, 1);
  const auto ab =
      (a * b - std::sqrt(a * a * b * b - 4.0 * (a * a + b * b))) / 2.0;  // the trace of their product
  const auto z = (ab - 2.0) * b / (b * ab - 2.0 * a + 2.0 * i * ab);
  const MobiusCoefficients first{a / 2.0, (a * ab - 2.0 * b + 4.0 * i) / ((2.0 * ab + 4.0) * z),
                                 (a * ab - 2.0 * b - 4.0 * i) * z / (2.0 * ab - 4.0), a / 2.0};
  if (!(std::abs(first[1]) + std::abs(first[2]) < 1e12))
    throw InputError("Grandma's recipe divides by zero for these traces");
  return group_of(std::array{mobius(first), mobius({b / 2.0 - i, b / 2.0, b / 2.0, b / 2.0 + i})}, {});
}

std::vector<KleinianGroup> builtin_groups() {
  const auto named = [](const char* name, KleinianGroup group) {
    group.code.name = name;
    return group;
  };
  const std::array gasket{Ball{Vec3(0), -1}, Ball{{-0.5, 0, 0}, 0.5}, Ball{{0.5, 0, 0}, 0.5},
                          Ball{{0, 2.0 / 3, 0}, 1.0 / 3}};
  return {named("apollonian-gasket", packing_group(gasket)), named("soddy-packing", soddy_packing()),
          named("pearl-necklace", pearl_necklace()),
          named("indra-spirals", grandma_group({1.87, 0.1}, {1.87, -0.1}))};
}

}  // namespace frond
