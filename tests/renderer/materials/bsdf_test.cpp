#include "renderer/materials/bsdf.h"

#include <gtest/gtest.h>

#include "renderer/materials/bsdfs.h"
#include "renderer/materials/dielectric.h"
#include "renderer/materials/dispersion.h"
#include "tests/renderer/chi_square.h"

namespace frond::test::bsdf_test {

std::vector<Material> materials() {
  return {{},
          {.translucency = 0.4f},
          {.specular = 1, .roughness = 0.3f},
          {.specular = 0.5f, .roughness = 0.8f, .translucency = 0.3f},
          {.roughness = 0.35f, .metal = 1},
          {.roughness = 1, .metal = 1},
          {.specular = 1, .roughness = 0.5f, .metal = 0.5f},
          {.roughness = 0.6f, .glass = Glass{}},
          {.roughness = 1, .glass = Glass{.ior = 2.4f}}};
}

Bsdf white(const BsdfParams& params, double cosine, float eta = 1) {
  return {&params, Color(1), {0, 0, 1}, Vec3f(Vec3(std::sqrt(1 - cosine * cosine), 0, cosine)), eta};
}

// From outside, and for glass from inside too.
std::vector<float> etas_of(const Material& material) {
  return material.glass ? std::vector{material.glass->ior, 1 / material.glass->ior} : std::vector{1.0f};
}

BsdfSample sample_at_random(const Bsdf& bsdf, Random& random) {
  const Vec2f point = random_square(random);
  return sample(bsdf, point, random_square(random).x);
}

SampleIds run_from(std::uint32_t seed, std::uint32_t first) {
  SampleIds ids;
  for (std::uint32_t lane = 0; lane < kLanes; ++lane) ids.set(lane, {seed, first + lane});
  return ids;
}

TEST(Bsdf, EveryWhiteMaterialKeepsAllTheLightAtEveryRoughness) {
  constexpr std::uint32_t kCount = 8192;
  std::vector<Material> all = materials();
  all.push_back({.specular = 5, .roughness = 0});  // water
  for (const float roughness : {0.0f, 0.02f, 0.15f, 0.7f}) {
    all.push_back({.specular = 1, .roughness = roughness});
    all.push_back({.roughness = roughness, .metal = 1});
    all.push_back({.roughness = roughness, .glass = Glass{}});
  }
  for (size_t i = 0; i < all.size(); ++i) {
    const BsdfParams params = params_of(all[i]);
    for (const float eta : etas_of(all[i])) {
      for (const double cosine : {1.0, 0.7, 0.3, 0.05}) {
        double albedo = 0;
        for (std::uint32_t first = 0; first < kCount; first += kLanes) {
          const UnitPoints points = draw_points(run_from(1, first), 0);
          const UnitPoints choices = draw_points(run_from(1, first), 1);
          for (size_t lane = 0; lane < kLanes; ++lane)
            albedo += sample(white(params, cosine, eta), points[lane], choices.u[lane]).weight.x / kCount;
        }
        EXPECT_LE(albedo, all[i].glass ? 1.01 : 1.005) << i << " at " << cosine << ", " << eta;
        EXPECT_GE(albedo, 0.99) << i << " at " << cosine << ", " << eta;
      }
    }
  }
}

TEST(SlowBsdf, SamplesFollowThePdf) {
  Random random(3);
  for (const Material& material : materials()) {
    const BsdfParams params = params_of(material);
    for (const float eta : etas_of(material)) {
      for (const double cosine : {0.75, 0.25}) {
        const auto pdf_at = [&](double other_cosine) {
          return [bsdf = white(params, other_cosine, eta)](const Vec3f& direction) {
            return evaluate(bsdf, direction).pdf;
          };
        };
        const Histogram counts = histogram_of([&] {
          const BsdfSample next = sample_at_random(white(params, cosine, eta), random);
          return next.pdf > 0 ? std::optional(next.direction) : std::nullopt;
        });
        EXPECT_LT(surprise(counts, pdf_at(cosine)), 4)
            << material.roughness << " at " << cosine << ", " << eta;
        if (params.is_glossy() || material.glass) {
          EXPECT_GT(surprise(counts, pdf_at(cosine + 0.2)), 4) << "the test is blind";
        }
      }
    }
  }
}

TEST(Bsdf, ARowOfMixedMaterialsGivesWhatEachDoesAlone) {
  const std::array<BsdfParams, 5> kinds{params_of({}), params_of({.specular = 1, .translucency = 0.3f}),
                                        params_of({.roughness = 0, .metal = 0.5f}),
                                        params_of({.roughness = 0.2f, .metal = 1}),
                                        params_of({.roughness = 0.3f, .glass = Glass{}})};
  Bsdfs row{};
  LaneMask layered = 0, dielectric = 0;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    const Bsdf bsdf = white(kinds[lane % kinds.size()], 0.1 + 0.05 * static_cast<double>(lane), 1.5f);
    row.params[lane] = bsdf.params;
    row.color.set(lane, {0.9f, 0.5f, 0.2f});
    row.normal.set(lane, bsdf.normal);
    row.outgoing.set(lane, bsdf.outgoing);
    row.eta[lane] = bsdf.eta;
    layered |= LaneMask{bsdf.params->kind == BsdfKind::kLayered} << lane;
    dielectric |= LaneMask{bsdf.params->kind == BsdfKind::kDielectric} << lane;
  }
  prepare(row, layered, dielectric);
  for (std::uint32_t first = 0; first < 20 * kLanes; first += kLanes) {
    const UnitPoints points = draw_points(run_from(1, first), 0),
                     choices = draw_points(run_from(1, first), 1);
    const BsdfSamples next = sample(row, points, choices.u);
    const BsdfEvals found = evaluate(row, next.direction, first_lanes(kLanes), 0);
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const BsdfSample alone = sample(row[lane], points[lane], choices.u[lane]);
      ASSERT_TRUE(next.direction.get(lane).equalWithAbsError(alone.direction, 1e-4f)) << lane;
      ASSERT_TRUE(next.weight.get(lane).equalWithAbsError(alone.weight, 1e-3f)) << lane;
      ASSERT_EQ(has_lane(next.transmitted, lane), alone.transmitted) << lane;
      const BsdfEval expected = evaluate(row[lane], next.direction.get(lane));
      ASSERT_TRUE(found.value.get(lane).equalWithAbsError(expected.value, 1e-3f * (1 + expected.value.x)))
          << lane;
    }
  }
}

TEST(Bsdf, SmoothMetalIsADeltaLobeInTheMirrorDirection) {
  const BsdfParams params = params_of({.roughness = 0, .metal = 1});
  const BsdfSample next = sample(white(params, 0.6), {0.3f, 0.8f}, 0);
  EXPECT_EQ(next.pdf, kDeltaPdf);
  EXPECT_TRUE(next.direction.equalWithAbsError({-0.8f, 0, 0.6f}, 1e-6f));
  EXPECT_EQ(evaluate(white(params, 0.6), next.direction).value, Color(0));
}

TEST(Bsdf, SmoothGlassFollowsSnellAndFresnel) {
  const BsdfParams params = params_of({.roughness = 0, .glass = Glass{}});
  const BsdfSample next = sample(white(params, 0.6, 1.5f), Vec2f(0), 0.99f);
  EXPECT_TRUE(next.transmitted);
  EXPECT_NEAR(next.direction.x, -0.8 / 1.5, 1e-6);
  EXPECT_FALSE(sample(white(params, 0.7, 1 / 1.5f), Vec2f(0), 0.99f).transmitted)
      << "past the critical angle";
  EXPECT_NEAR(fresnel_reflectance(1, 1.5f), 0.04, 1e-6);
  // At Brewster's angle only one polarisation is reflected.
  EXPECT_NEAR(fresnel_reflectance(std::cos(std::atan(1.5f)), 1.5f), std::pow(1.25 / 3.25, 2) / 2, 1e-6);
}

TEST(Dispersion, HasItsAbbeNumberAndAWhiteMean) {
  const Glass glass{.ior = 1.7f, .abbe = 30.0f};
  EXPECT_NEAR(index_of_refraction(glass, 587.6f), 1.7, 1e-6);
  EXPECT_NEAR(0.7 / (index_of_refraction(glass, 486.1f) - index_of_refraction(glass, 656.3f)), 30, 0.01);
  Color mean(0);
  for (int i = 0; i < 600; ++i) mean += sample_wavelength((static_cast<float>(i) + 0.5f) / 600).weight / 600;
  EXPECT_TRUE(mean.equalWithAbsError(Color(1), 1e-4f));
}

TEST(Sampler, EveryAlignedRunIsStratified) {
  for (const std::uint32_t first : {0u, 16u, 4096u}) {
    const UnitPoints points = draw_points(run_from(first + 5, first), first);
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

// However a camera ray is split, its paths must fill all four dimensions, or the picture would not converge.
TEST(Sampler, FilmAndBouncePointsFillTheirFourDimensionsTogether) {
  constexpr std::uint32_t kCount = 1 << 14;
  for (int split = -5; split <= 5; ++split) {
    std::array<int, 256> cells{};
    for (std::uint32_t first = 0; first < kCount; first += kLanes) {
      SampleIds rays = run_from(9, first);
      for (std::uint32_t& ray : rays.index) ray = split < 0 ? ray << -split : ray >> split;
      const UnitPoints film = draw_points(rays, 0, Order::kFaure);
      const UnitPoints bounce = draw_points(run_from(9, first), 1, Order::kPlain);
      for (size_t lane = 0; lane < kLanes; ++lane) {
        size_t cell = 0;
        for (const float x : {film.u[lane], film.v[lane], bounce.u[lane], bounce.v[lane]})
          cell = 4 * cell + static_cast<size_t>(4 * x);
        ++cells[cell];
      }
    }
    EXPECT_EQ(std::ranges::count(cells, kCount / 256), 256) << split;
  }
}

}  // namespace frond::test::bsdf_test
