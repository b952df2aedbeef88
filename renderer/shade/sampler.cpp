#include "renderer/shade/sampler.h"

namespace frond {
namespace {

using Bits = std::uint32_t;

constexpr Bits swap_groups(Bits x, Bits mask, int width) { return (x & mask) << width | (x >> width & mask); }

constexpr Bits reversed(Bits x) {
  x = swap_groups(swap_groups(swap_groups(x, 0x55555555, 1), 0x33333333, 2), 0x0f0f0f0f, 4);
  return swap_groups(swap_groups(x, 0x00ff00ff, 8), 0x0000ffff, 16);
}

// Each bit depends only on those below it, so on reversed digits this is Owen's scramble (Vegdahl's
// constants).
constexpr Bits scrambled(Bits x, Bits seed) {
  x ^= x * 0x3d20adea;
  x += seed;
  x *= (seed >> 16) | 1;
  x ^= x * 0x05526c56;
  return x ^ x * 0x53a22864;
}

// Sobol's second dimension, with its digits reversed: Pascal's triangle modulo 2.
constexpr Bits pascal(Bits x) {
  x ^= x >> 1 & 0x55555555;
  x ^= x >> 2 & 0x33333333;
  x ^= x >> 4 & 0x0f0f0f0f;
  x ^= x >> 8 & 0x00ff00ff;
  return x ^ x >> 16;
}

constexpr float to_fraction(Bits reversed_digits) {
  return static_cast<float>(static_cast<std::int32_t>(reversed(reversed_digits) >> 8)) * 0x1p-24f;
}

// The loop is all integers, so every clone gives the same points.
__attribute__((target_clones("avx512f", "avx2", "default"))) UnitPoints sobol_points(const Sampler& sampler) {
  const std::uint64_t more = mix(sampler.seed);
  const auto shuffle = static_cast<Bits>(sampler.seed >> 32);
  const auto seed_u = static_cast<Bits>(more);
  const auto seed_v = static_cast<Bits>(more >> 32);
  const Bits first = sampler.first;
  UnitPoints points;
  for (Bits lane = 0; lane < kLanes; ++lane) {
    const Bits index = reversed(scrambled(reversed(first + lane), shuffle));
    points.u[lane] = to_fraction(scrambled(index, seed_u));
    points.v[lane] = to_fraction(scrambled(pascal(index), seed_v));
  }
  return points;
}

}  // namespace

UnitPoints draw_points(const Sampler& sampler) { return sobol_points(sampler); }

}  // namespace frond
