#include "renderer/shade/bsdf.h"

#include <gtest/gtest.h>

namespace frond::test::bsdf_test {

std::vector<Material> materials() {
  return {{},
          {.translucency = 0.4f},
          {.specular = 1, .roughness = 0.3f},
          {.specular = 0.5f, .roughness = 0.8f, .translucency = 0.3f},
          {.roughness = 0.35f, .metal = 1},
          {.roughness = 1, .metal = 1},
          {.specular = 1, .roughness = 0.5f, .metal = 0.5f}};
}

Bsdf white(const Finish& finish, double cosine) {
  return {&finish, Color(1), {0, 0, 1}, Vec3f(Vec3(std::sqrt(1 - cosine * cosine), 0, cosine))};
}

Vec2f random_square(Random& random) {
  return Vec2f(Vec2{random.uniform(0, 0.9999999), random.uniform(0, 0.9999999)});
}

TEST(Bsdf, NeverAddsEnergyAndOnlyRoughMetalLosesAny) {
  constexpr std::uint32_t kCount = 8192;
  std::vector<Material> all = materials();
  all.push_back({.specular = 1, .roughness = 0});
  all.push_back({.specular = 5, .roughness = 0});  // water
  all.push_back({.roughness = 0, .metal = 1});
  for (size_t i = 0; i < all.size(); ++i) {
    const Finish finish = finish_of(all[i]);
    for (const double cosine : {1.0, 0.7, 0.3, 0.05}) {
      double albedo = 0;
      for (std::uint32_t first = 0; first < kCount; first += kLanes) {
        const UnitPoints points = draw_points({1, first});
        for (size_t lane = 0; lane < kLanes; ++lane)
          albedo += sample(white(finish, cosine), points[lane]).weight.x / kCount;
      }
      EXPECT_LE(albedo, 1.005) << i << " at " << cosine;
      EXPECT_GE(albedo, all[i].metal > 0 && all[i].roughness > 0 ? 0.3 : 0.99) << i << " at " << cosine;
    }
  }
}

constexpr int kRings = 12;
constexpr int kSectors = 16;

size_t bin_of(const Vec3f& direction) {
  const int ring = std::clamp(static_cast<int>((direction.z + 1) / 2 * kRings), 0, kRings - 1);
  const int sector = static_cast<int>((std::atan2(direction.y, direction.x) / (2 * kPi) + 1) * kSectors);
  return static_cast<size_t>(ring) * kSectors + static_cast<size_t>(sector) % kSectors;
}

// The pdf integrated over each bin. The last one takes the samples that end the path.
std::vector<double> chances_of(const Bsdf& bsdf) {
  constexpr int kFine = 24;
  std::vector<double> chances(kRings * kSectors + 1);
  chances.back() = 1;
  for (int i = 0; i < kRings * kFine; ++i) {
    for (int j = 0; j < kSectors * kFine; ++j) {
      const double z = 2 * (i + 0.5) / (kRings * kFine) - 1;
      const double turn = 2 * kPi * (j + 0.5) / (kSectors * kFine);
      const Vec3f direction(Vec3(std::cos(turn), std::sin(turn), 0) * std::sqrt(1 - z * z) + Vec3(0, 0, z));
      const double chance = evaluate(bsdf, direction).pdf * 4 * kPi / (kRings * kSectors * kFine * kFine);
      chances[bin_of(direction)] += chance;
      chances.back() -= chance;
    }
  }
  return chances;
}

// In standard deviations of the chi-square distribution. Bins that expect few are pooled.
double surprise(const std::vector<double>& counts, const std::vector<double>& chances, double total) {
  double sum = 0;
  double bins = 0;
  Vec2 pool(0);
  for (size_t i = 0; i < counts.size(); ++i) {
    const double expected = chances[i] * total;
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

TEST(SlowBsdf, SamplesFollowThePdf) {
  constexpr int kCount = 60'000;
  Random random(3);
  for (const Material& material : materials()) {
    const Finish finish = finish_of(material);
    for (const double cosine : {0.75, 0.25}) {
      const Bsdf bsdf = white(finish, cosine);
      std::vector<double> counts(kRings * kSectors + 1);
      for (int i = 0; i < kCount; ++i) {
        const Bounce bounce = sample(bsdf, random_square(random));
        ++counts[bounce.pdf > 0 ? bin_of(bounce.direction) : counts.size() - 1];
      }
      EXPECT_LT(surprise(counts, chances_of(bsdf), kCount), 4) << material.roughness << " at " << cosine;
      if (finish.glossy()) {
        EXPECT_GT(surprise(counts, chances_of(white(finish, cosine + 0.2)), kCount), 4)
            << "the test is blind";
      }
    }
  }
}

TEST(Sampler, EveryAlignedRunIsStratified) {
  for (const std::uint32_t first : {0u, 16u, 4096u}) {
    const UnitPoints points = draw_points({first + 5, first});
    for (const int columns : {1, 2, 4, 8, 16}) {
      const int rows = 16 / columns;
      LaneMask filled = 0;
      for (size_t lane = 0; lane < kLanes; ++lane) {
        const Imath::V2i cell(points[lane] * Vec2f(Imath::V2i(columns, rows)));
        filled |= 1u << (cell.x * rows + cell.y);
      }
      EXPECT_EQ(filled, first_lanes(16)) << first << ", " << columns;
    }
  }
}

}  // namespace frond::test::bsdf_test
