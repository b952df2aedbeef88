// Maps drawn wholly at random make smudges. These recipes keep to what makes a code worth looking at: a
// symmetry or a long spiral, and copies that just about touch.
#include <fmt/core.h>

#include <array>

#include "scene/yaml/mutate.h"

namespace frond {
namespace {

// The order of a call's arguments is not fixed, so each recipe draws its numbers first.
template <size_t kCount>
std::array<double, kCount> draw_between(Random& random, const std::array<double, 2 * kCount>& ranges) {
  std::array<double, kCount> numbers{};
  for (size_t i = 0; i < kCount; ++i) numbers[i] = random.uniform(ranges[2 * i], ranges[2 * i + 1]);
  return numbers;
}

std::string map_line(double scale, const std::string& rest) {
  return fmt::format("        - {{scale: {:.3f}, {}}}\n", scale, rest);
}

std::string invented_spiral(Random& random) {
  const auto [scale, turn, arms, dimension] = draw_between<4>(random, {0.82, 0.94, 15, 150, 1, 3, 1.5, 1.75});
  const double small = std::pow((1 - std::pow(scale, dimension)) / std::floor(arms), 1 / dimension);
  std::string maps = map_line(scale, fmt::format("rotate: {:.0f}, translate: [0, 0]", turn));
  for (int arm = 0; arm < static_cast<int>(arms); ++arm)
    maps += map_line(
        small, fmt::format("rotate: {:.0f}, translate: [{}, 0]", random.uniform(-180, 180), 1 - 2 * arm));
  return maps;
}

// A ring of copies about a middle one: flat, or tilted about the y-axis.
std::string invented_ring(Random& random, bool is_flat) {
  const auto [count, middle, twist, tilt, dimension] =
      draw_between<5>(random, {3, 8, 0.35, 0.68, -60, 60, 20, 110, 1.6, 1.85});
  const double sides = std::floor(count), power = dimension + (is_flat ? 0 : 0.55);
  const double scale = std::pow((1 - std::pow(middle, power)) / sides, 1 / power);
  std::string maps =
      map_line(middle, is_flat ? fmt::format("rotate: {:.0f}, translate: [0, 0]", twist)
                               : fmt::format("rotate: {{turn: {:.0f}}}, translate: [0, 0.8, 0]", twist));
  for (int side = 0; side < static_cast<int>(count); ++side) {
    const double turn = 360 * side / sides, c = std::cos(radians(turn)), s = std::sin(radians(turn));
    maps += map_line(
        scale, is_flat ? fmt::format("rotate: {:.1f}, translate: [{:.3f}, {:.3f}]", turn + tilt, c, s)
                       : fmt::format("rotate: {{tilt: {:.0f}, turn: {:.1f}}}, translate: [{:.3f}, 0, {:.3f}]",
                                     tilt, turn, s, c));
  }
  return maps;
}

std::string invented_tree(Random& random) {
  const auto [leader, lean, count, spread] = draw_between<4>(random, {0.62, 0.8, 0, 18, 2, 4, 28, 75});
  const double boughs = std::floor(count), scale = std::pow((1 - std::pow(leader, 2.4)) / boughs, 1 / 2.4);
  std::string maps =
      map_line(leader, fmt::format("rotate: {{roll: 137, tilt: {:.0f}}}, translate: [0, 1, 0]", lean));
  for (int bough = 0; bough < static_cast<int>(count); ++bough) {
    const auto [roll, height] = draw_between<2>(random, {0, 180, 0.65, 1});
    maps += map_line(
        scale, fmt::format("rotate: {{roll: {:.0f}, tilt: {:.0f}, turn: {:.0f}}}, translate: [0, {:.2f}, 0]",
                           roll, spread, 360 * bough / boughs, height));
  }
  return maps +
         fmt::format(
             "    condensation: {{shape: branch, from: [0, 0, 0], to: [0, 1, 0], radius: [0.07, {:.3f}]}}\n"
             "    vary: {{angle: 12, scale: 0.1}}\n    foliage: {{leaf: beech, size: 0.1, twig: 2}}\n",
             0.07 * leader);
}

}  // namespace

std::string invented_scene(Random& random) {
  const std::uint64_t recipe = random.bits() % 4;
  return "objects:\n  - ifs:\n      maps:\n" + (recipe == 0   ? invented_spiral(random)
                                                : recipe == 1 ? invented_tree(random)
                                                              : invented_ring(random, recipe == 2));
}

}  // namespace frond
