#include "tests/renderer/chi_square.h"

namespace frond::test {
namespace {

constexpr int kDraws = 60'000;
constexpr int kRings = 12;
constexpr int kSectors = 16;

size_t bin_of(const Vec3f& direction) {
  const int ring = std::clamp(static_cast<int>((direction.z + 1) / 2 * kRings), 0, kRings - 1);
  const int sector = static_cast<int>((std::atan2(direction.y, direction.x) / (2 * kPi) + 1) * kSectors);
  return static_cast<size_t>(ring) * kSectors + static_cast<size_t>(sector) % kSectors;
}

std::vector<double> chances_of(const std::function<double(const Vec3f&)>& pdf) {
  constexpr int kFine = 24;
  std::vector<double> chances(kRings * kSectors + 1);
  chances.back() = 1;
  for (int i = 0; i < kRings * kFine; ++i) {
    for (int j = 0; j < kSectors * kFine; ++j) {
      const double z = 2 * (i + 0.5) / (kRings * kFine) - 1;
      const double turn = 2 * kPi * (j + 0.5) / (kSectors * kFine);
      const Vec3f direction(Vec3(std::cos(turn), std::sin(turn), 0) * std::sqrt(1 - z * z) + Vec3(0, 0, z));
      const double chance = pdf(direction) * 4 * kPi / (kRings * kSectors * kFine * kFine);
      chances[bin_of(direction)] += chance;
      chances.back() -= chance;
    }
  }
  return chances;
}

}  // namespace

Vec2f random_square(Random& random) {
  return Vec2f(Vec2{random.uniform(0, 0.9999999), random.uniform(0, 0.9999999)});
}

Histogram histogram_of(const std::function<std::optional<Vec3f>()>& draw) {
  Histogram counts(kRings * kSectors + 1);
  for (int i = 0; i < kDraws; ++i) {
    const std::optional<Vec3f> direction = draw();
    ++counts[direction ? bin_of(*direction) : counts.size() - 1];
  }
  return counts;
}

double surprise(const Histogram& counts, const std::function<double(const Vec3f&)>& pdf) {
  const std::vector<double> chances = chances_of(pdf);
  double sum = 0;
  double bins = 0;
  Vec2 pool(0);  // of the bins that expect few
  for (size_t i = 0; i < counts.size(); ++i) {
    const double expected = chances[i] * kDraws;
    if (expected < 20) {
      pool += Vec2(counts[i], std::max(expected, 0.0));
      continue;
    }
    sum += std::pow(counts[i] - expected, 2) / expected;
    ++bins;
  }
  sum += std::pow(pool.x - pool.y, 2) / std::max(pool.y, 20.0);
  return (sum - bins) / std::sqrt(2 * bins);
}

}  // namespace frond::test
