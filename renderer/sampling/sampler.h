// Owen-scrambled Sobol points, each pair of dimensions shuffled on its own (Burley, "Practical Hash-based
// Owen Scrambling").
#pragma once

#include "scene/base/lanes.h"

namespace frond {

using Vec2f = Imath::V2f;

// One point of one sequence, which has any number of dimensions.
struct SampleId {
  std::uint32_t seed = 0;
  std::uint32_t index = 0;
};

struct SampleIds {
  Lanes<std::uint32_t> seed{};
  Lanes<std::uint32_t> index{};

  void set(size_t lane, const SampleId& id) {
    seed[lane] = id.seed;
    index[lane] = id.index;
  }
};

struct UnitPoints {
  Lanes<float> u;
  Lanes<float> v;

  Vec2f operator[](size_t lane) const { return {u[lane], v[lane]}; }
};

// The order in which a pair of dimensions takes the points. A kPlain pair and a kFaure pair are also
// stratified together, in all four dimensions. Two kPlain pairs, or two kFaure pairs, would be fully
// correlated.
enum class Order : std::uint8_t { kShuffled, kPlain, kFaure };

// In [0, 1)^2, from the pair of dimensions with that number. Any aligned run of 2^n points of one sequence is
// stratified in every way.
UnitPoints draw_points(const SampleIds& ids, std::uint64_t dimension, Order order = Order::kShuffled);

}  // namespace frond
