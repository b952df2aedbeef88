// Whatever shows a piece shows it down to the pixel: `depth: auto` against a fixed depth that is deep enough.
#include <gmock/gmock.h>

#include <complex>

#include "scene/yaml/load.h"
#include "tests/renderer/pictures.h"
#include "tests/support/folder.h"

namespace frond::test::detail_test {

using Overrides = std::vector<std::string>;

Raster picture(const std::string& fault, Overrides overrides, const Overrides& more = {}) {
  overrides.insert(overrides.begin(), {"image.width=81", "image.height=81"});
  overrides.insert(overrides.end(), more.begin(), more.end());
  return picture_of(load_scene(source_path("tests/faults/" + fault + ".yaml"), overrides));
}

// The finest holes of depth 3 are some four pixels wide, and those of depth 4 one.
void expect_sponge_in_full(const std::string& fault, const Overrides& overrides) {
  SCOPED_TRACE(testing::PrintToString(overrides));
  const auto at_depth = [&](const std::string& depth) {
    return picture(fault, overrides, {"objects.0.depth=" + depth});
  };
  const Raster automatic = at_depth("auto");
  double nearest = kInfinity;
  for (const char* depth : {"4", "5", "6"})
    nearest = std::min(nearest, block_difference(automatic, at_depth(depth), 1));
  EXPECT_LT(nearest, 0.3 * block_difference(at_depth("3"), at_depth("4"), 1));
}

// A black sponge overhead, and a slab of that material in place of the ground.
std::string with_slab(const std::string& material) {
  return "objects=[{ifs: menger, primitive: cube, material: {color: [0, 0, 0]}, transform: [{translate: [0, "
         "40, 0]}]}, {ifs: menger, depth: 0, primitive: cube, generator: {min: [-9, -1, -9], max: [9, 0, "
         "9]}, material: " +
         material + "}]";
}

TEST(SlowDetail, ReachesThePixelInAShadow) {
  for (const Overrides& overrides : std::vector<Overrides>{
           {},
           {"lights=[{type: point, position: [0, 400, 0], intensity: 160000}]"},
           {"lights=[{type: point, position: [0, 80, 0], intensity: 6400}]", "camera.fov=60"},
           {"ground=none", with_slab("{color: [0.8, 0.8, 0.8]}")},
           {"ground.terrain={relief: 0.1, size: 20}"}}) {
    expect_sponge_in_full("offscreen-shadow", overrides);
  }
}

TEST(SlowDetail, ReachesThePixelInAMirrorInWaterAndInGlass) {
  for (const Overrides& overrides :
       std::vector<Overrides>{{},
                              {"ground={height: 0, water: {ripples: 0}}"},
                              {"ground={height: -2, terrain: {relief: 1}, water: {ripples: 0, level: 0}}"},
                              {"ground=none", with_slab("{color: [1, 1, 1], metal: true, roughness: 0}")},
                              {"ground={height: -3, material: {color: [0, 0, 0]}}",
                               with_slab("{glass: true}"), "image.samples=32"}}) {
    expect_sponge_in_full("mirror-blur", overrides);
  }
}

// The rabbit's repelling fixed point is that of the first root, which therefore takes the set ever deeper
// into the picture.
void expect_close_up_of_rabbit(bool with_rule) {
  using Complex = std::complex<double>;
  constexpr int kSide = 81;
  const Complex c(-0.123, 0.745);
  const Complex center(1.27658194, -0.47966605);
  const Raster drawn =
      picture("julia-close-up",
              with_rule ? Overrides{"objects.0.ifs.rules=[{map: 2, after: [2], keep: false, draw: false}]"}
                        : Overrides{});
  Raster expected{kSide, kSide, std::vector<Color>(drawn.pixels.size(), Color(0))};
  std::vector<std::pair<Complex, bool>> points{{center, false}};  // and whether the second root came last
  for (int length = 0; length < (with_rule ? 22 : 16); ++length) {
    std::vector<std::pair<Complex, bool>> next;
    for (const auto& [z, after_second] : points) {
      next.emplace_back(std::sqrt(z - c), false);
      if (!with_rule || !after_second) next.emplace_back(-std::sqrt(z - c), true);
    }
    points = std::move(next);
  }
  for (auto [z, after_second] : points) {
    for (int step = 0; step < 16; ++step) {
      z = std::sqrt(z - c);
      const Complex at = (z - center) / 1e-4 * (1.0 * kSide);
      const double x = std::floor(kSide / 2.0 + at.real());
      const double y = std::floor(kSide / 2.0 - at.imag());
      if (std::min(x, y) >= 0 && std::max(x, y) < kSide)
        expected.pixels[static_cast<size_t>(y * kSide + x)] = Color(1);
    }
  }
  // The roots hardly reach where the lobes touch, but there some points of a pixel escape and some do not.
  for (int i = 0; i < kSide * kSide && !with_rule; ++i) {
    int escaped = 0;
    for (int corner = 0; corner < 4; ++corner) {
      const Imath::V2i at(i % kSide + corner % 2, i / kSide + corner / 2);
      Complex z = center + Complex(at.x - kSide / 2.0, kSide / 2.0 - at.y) * (1e-4 / kSide);
      for (int step = 0; step < 200 && std::norm(z) < 9; ++step) z = z * z + c;
      escaped += std::norm(z) < 9 ? 0 : 1;
    }
    if (escaped % 4 != 0) expected.pixels[static_cast<size_t>(i)] = Color(1);
  }
  const auto count_far = [](const Raster& some, const Raster& others, int reach) {
    int far = 0;
    for (int i = 0; i < kSide * kSide; ++i) {
      float near = 0;
      for (int y = std::max(i / kSide - reach, 0); y <= std::min(i / kSide + reach, kSide - 1); ++y) {
        for (int x = std::max(i % kSide - reach, 0); x <= std::min(i % kSide + reach, kSide - 1); ++x)
          near = std::max(near, others.at(x, y).y);
      }
      far += some.pixels[static_cast<size_t>(i)].y > 0.3f && near <= 0.3f ? 1 : 0;
    }
    return far;
  };
  EXPECT_GT(mean_color(expected).y * kSide * kSide, 20);
  EXPECT_EQ(count_far(expected, drawn, 1), 0) << "misses";
  EXPECT_EQ(count_far(drawn, expected, 3), 0) << "strays";
}

TEST(Detail, ReachesThePixelInACloseUpOfAJuliaSet) { expect_close_up_of_rabbit(false); }

TEST(Detail, ReachesThePixelInACloseUpOfAJuliaSetWithRules) { expect_close_up_of_rabbit(true); }

}  // namespace frond::test::detail_test
