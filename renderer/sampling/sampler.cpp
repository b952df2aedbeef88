#include "renderer/sampling/sampler.h"

#include "scene/base/cpu.h"
#include "scene/base/random.h"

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

// Each pair of bits is a digit of the field of four elements.
constexpr Bits times_root(Bits x) { return (x >> 1 & 0x55555555) | ((x ^ x << 1) & 0xaaaaaaaa); }

// Pascal's triangle over that field, as in Faure's sequence (Ahmed and others, "SZ Sequences").
constexpr Bits faure(Bits x) {
  x ^= times_root(x) >> 2 & 0x33333333;
  x ^= (times_root(x) ^ x) >> 4 & 0x0f0f0f0f;
  x ^= times_root(x) >> 8 & 0x00ff00ff;
  return x ^ (times_root(x) ^ x) >> 16;
}

constexpr float to_fraction(Bits reversed_digits) {
  return static_cast<float>(static_cast<std::int32_t>(reversed(reversed_digits) >> 8)) * 0x1p-24f;
}

// MurmurHash3's finaliser.
constexpr Bits hashed(Bits x) {
  x = (x ^ x >> 16) * 0x85ebca6b;
  x = (x ^ x >> 13) * 0xc2b2ae35;
  return x ^ x >> 16;
}

// The loop is all integers, so every clone gives the same points.
FROND_FOR_EACH_VECTOR_WIDTH UnitPoints sobol_points(const SampleIds& ids, std::uint64_t key, Order order) {
  const auto low = static_cast<Bits>(key);
  const auto high = static_cast<Bits>(key >> 32);
  Lanes<Bits> indices = ids.index;
  for (size_t lane = 0; lane < kLanes && order == Order::kShuffled; ++lane)
    indices[lane] = reversed(scrambled(reversed(indices[lane]), hashed(ids.seed[lane] ^ low)));
  for (size_t lane = 0; lane < kLanes && order == Order::kFaure; ++lane) indices[lane] = faure(indices[lane]);
  UnitPoints points;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    const Bits seed = ids.seed[lane];
    const Bits index = indices[lane];
    points.u[lane] = to_fraction(scrambled(index, hashed(seed ^ high)));
    points.v[lane] = to_fraction(scrambled(pascal(index), hashed(seed + low + high)));
  }
  return points;
}

}  // namespace

UnitPoints draw_points(const SampleIds& ids, std::uint64_t dimension, Order order) {
  return sobol_points(ids, mix(dimension + kGoldenStep), order);
}

}  // namespace frond
