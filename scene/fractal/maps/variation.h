// The variations of flames (Draves and Reckase, "The Fractal Flame Algorithm"), applied to many points at
// once.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "scene/base/geometry.h"

namespace frond {

inline constexpr size_t kLongestRun = 256;
inline constexpr size_t kRunStep = 4;  // the length of a run is a multiple of this
using RunColumn = std::array<double, kLongestRun>;

// What a variation reads, and the sums that it adds to.
struct alignas(64) VariationRun {
  RunColumn x, y, z;
  RunColumn sum_x, sum_y, sum_z;
  std::array<RunColumn, 6> dice;  // uniform in [0, 1)
};

using VariationParameters = std::array<double, 8>;

struct VariationKind {
  std::string_view name;
  std::string_view parameters;  // their names, parted by blanks, each perhaps with "=DEFAULT"
  size_t dice = 0;              // the random numbers that it takes
  bool is_flat = true;          // it leaves the sum of z alone
  void (*add)(VariationRun& run, size_t steps, double weight,
              const VariationParameters& parameters) = nullptr;

  // `bubble` and `cylinder` have a z in Apophysis, but flat flames use them too.
  bool implies_depth() const { return !is_flat && name != "bubble" && name != "cylinder"; }
};

// flam3's variations, in the order of the numbers that its oldest files know them by.
std::span<const VariationKind> flam3_variations();
// The variations that Apophysis and later programs added.
std::span<const VariationKind> apophysis_variations();

// `pre_` variations move the point in turn, the plain ones are then summed, and `post_` ones move that sum.
enum class VariationPass : std::uint8_t { kPre, kSum, kPost };

struct Variation {
  const VariationKind* kind = nullptr;
  VariationPass pass = VariationPass::kSum;
  bool is_offset = false;  // it is added to the point, as `pre_blur` is
  double weight = 1;
  VariationParameters parameters{};

  bool operator==(const Variation&) const = default;
};

// With its default parameters. The name may be in any letter case, and may start with `pre_` or `post_`.
std::optional<Variation> find_variation(std::string_view name);

// `name` is like "power", without the variation's own. Null if there is no such parameter.
double* find_parameter(Variation& variation, std::string_view name);

// "; did you mean 'x'?", or nothing.
std::string variation_advice(std::string_view name);

}  // namespace frond
