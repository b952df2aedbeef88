#include "scene/fractal/affine/cover.h"

#include <gtest/gtest.h>

#include <complex>

#include "scene/yaml/load.h"

namespace frond::cover_test {

constexpr double kCell = 0.002;

Code code_of(const std::string& ifs) {
  return parse_scene("objects: [{ifs: " + ifs + "}]", "s.yaml").objects[0].fractal.code();
}

std::vector<Point> cover_of(const Code& code, std::uint32_t addresses = 1) {
  const Fractal fractal = fractal_of(code);
  const GeometrySpec grid{.cells = 1};
  return fractal.source(grid, Method::kFixedPoint)
      .cover(fractal.attractor(), kCell, 1e5, addresses)
      .points[0];
}

double distance_to(const std::vector<Point>& points, const Vec3& place) {
  double nearest = kInfinity;
  for (const Point& point : points) nearest = std::min(nearest, (point.position - place).length());
  return nearest;
}

TEST(JuliaCover, IsTheWholeSegmentForMinusTwo) {
  const std::vector<Point> points = cover_of(code_of("{julia: [-2, 0]}"));
  for (int i = -1000; i <= 1000; ++i) ASSERT_LT(distance_to(points, {i / 500.0, 0, 0}), 1.5 * kCell) << i;
  for (const Point& point : points) {
    ASSERT_LT(std::abs(point.position.y), kCell);
    ASSERT_LT(std::abs(point.position.x), 2 + kCell);
  }
}

// The orbit of 0 under z^2 + i ends in a repelling cycle, so 0 and all its images are in the set.
TEST(JuliaCover, ReachesTheCriticalPointOfADendrite) {
  const Code code = code_of("{julia: [0, 1]}");
  const std::vector<Point> points = cover_of(code);
  for (unsigned word = 1; word < 64; ++word) {
    Vec3 image(0);
    for (unsigned rest = word; rest > 1; rest /= 2) image = code.maps[rest % 2](image);
    EXPECT_LT(distance_to(points, image), 1.5 * kCell) << word;
  }
}

TEST(JuliaCover, GivesEveryPointTheAddressAndLayerOfItsRoots) {
  for (const Point& point : cover_of(code_of("{julia: [0, 1], lift: auto}"), 4)) {
    const std::complex<double> z(point.position.x, point.position.y);
    const double first = z.real();
    const double second = (z * z + std::complex(0.0, 1.0)).real();
    if (std::min(std::abs(first), std::abs(second)) < 1e-9) continue;
    ASSERT_EQ(point.address, (first < 0 ? 2U : 0U) + (second < 0 ? 1U : 0U));
    ASSERT_NEAR(point.position.z, (first < 0 ? 6 : 0) / 9.0 + (second < 0 ? 2 : 0) / 9.0 + 0.5 / 9,
                0.501 / 9);
  }
}

TEST(Cover, GivesEveryPointTheAddressOfItsPiece) {
  const Code code = code_of("{maps: [[0.3, 0, 0, 0.3, 0, 0], [0.3, 0, 0, 0.3, 0.7, 0]]}");
  for (const Point& point : cover_of(code, 4)) {
    const double x = point.position.x;
    ASSERT_EQ(point.address, x < 0.15 ? 0U : x < 0.5 ? 1U : x < 0.85 ? 2U : 3U) << x;
  }
}

}  // namespace frond::cover_test
