// What each method draws, against an attractor that the test works out for itself.
#include <gtest/gtest.h>

#include <set>

#include "tests/renderer/cli/session.h"
#include "tests/renderer/pictures.h"
#include "tests/scene/codes.h"

namespace frond::test::outline_test {

constexpr int kSide = 96;

using Outline = std::set<std::pair<int, int>>;

// A square of the xy-plane, seen along z.
struct Window {
  Vec3 center;
  double side;

  explicit Window(const std::vector<Vec3>& points) {
    Box box;
    for (const Vec3& point : points) box.extendBy(point);
    center = box.center();
    side = 1.2 * std::max(box.size().x, box.size().y);
  }

  Outline outline_of(const std::vector<Vec3>& points) const {
    Outline outline;
    for (const Vec3& point : points) {
      const Vec3 at = (point - center) / side * kSide;
      outline.emplace(std::floor(kSide / 2.0 + at.x), std::floor(kSide / 2.0 - at.y));
    }
    return outline;
  }

  Outline outline_of(const Object& object) const {
    Scene scene = scene_from(R"(
image: {width: 96, height: 96, samples: 4, shading: classic, filter: box}
camera: {type: orthographic}
background: transparent
lights: []
objects: [{ifs: fern}])");
    scene.camera.position = center + Vec3(0, 0, 20);
    scene.camera.look_at = center;
    scene.camera.height = side;
    scene.objects[0] = object;
    const std::vector<Sample> pixels = mean_samples(*build_world(compile_scene(scene)));
    Outline outline;
    for (int i = 0; i < std::ssize(pixels); ++i) {
      if (pixels[static_cast<size_t>(i)].alpha > 0) outline.emplace(i % kSide, i / kSide);
    }
    return outline;
  }
};

// The pixels of `some` with none of `others` within that distance.
int count_beyond(const Outline& some, const Outline& others, int distance) {
  int count = 0;
  for (const auto& [x, y] : some) {
    bool near = others.contains({x, y});
    for (int dx = -distance; dx <= distance && !near; ++dx) {
      for (int dy = -distance; dy <= distance; ++dy) {
        near = near || (dx * dx + dy * dy <= distance * distance && others.contains({x + dx, y + dy}));
      }
    }
    count += near ? 0 : 1;
  }
  return count;
}

void expect_every_method_draws(const Code& code) {
  const Window window(reachable_points(code, 0.01 * Window(reachable_points(code, 0.05)).side + 1e-3));
  const Outline attractor =
      window.outline_of(reachable_points(code, window.side / kSide / (code.planar ? 4 : 2)));
  for (const Method method : {Method::kDeterministic, Method::kFixedPoint, Method::kRandom}) {
    SCOPED_TRACE(static_cast<int>(method));
    const Outline drawn = window.outline_of(Object{fractal_of(code), {.method = method}});
    EXPECT_EQ(count_beyond(drawn, attractor, 3), 0) << "strays";
    const int missed = count_beyond(attractor, drawn, 2);
    EXPECT_LE(missed, method == Method::kRandom ? std::ssize(attractor) / 20 : 0) << "misses";
  }
}

Code fern() { return scene_from("objects: [{ifs: fern}]").objects[0].fractal.code(); }

TEST(Outline, OfTheFern) { expect_every_method_draws(fern()); }

TEST(SlowOutline, OfRandomCodesWithAndWithoutRules) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool planar = seed % 4 != 3;
    Code code = seed % 3 == 0 ? random_similar_code(random, planar) : random_code(random, planar);
    if (seed >= 10) add_random_rules(random, code);
    expect_every_method_draws(code);
  }
}

TEST(Outline, OfAJuliaSetIsTheUnitCircleForZero) {
  std::vector<Vec3> circle;
  circle.reserve(720);
  for (int i = 0; i < 720; ++i) circle.push_back(rotation({0, 0, 1}, i / 2.0) * Vec3(1, 0, 0));
  const Window window(circle);
  for (const std::string method : {"random", "deterministic"}) {
    const Outline drawn =
        window.outline_of(scene_from("objects: [{ifs: {julia: [0, 0]}, method: " + method + "}]").objects[0]);
    EXPECT_EQ(count_beyond(drawn, window.outline_of(circle), 2), 0);
    EXPECT_EQ(count_beyond(window.outline_of(circle), drawn, 1), 0);
  }
}

class SlowOutlineExport : public CliSession {};

TEST_F(SlowOutlineExport, KeepsTheOutlineUnderEachOfTheFiveTransforms) {
  const std::vector<Vec3> points = reachable_points(fern(), 0.02);
  for (const std::string step : {"{translate: [10, 10]}", "{scale: 2/5}", "{scale: [-1, 1]}", "{rotate: 135}",
                                 "{matrix: [1, 0.5, 0, 0.5]}"}) {
    SCOPED_TRACE(step);
    const std::string text = "objects: [{ifs: fern, transform: [" + step + "]}]";
    folder.write("moved.yaml", text);
    folder.write("moved.ifs", succeed("ifs export moved.yaml"));
    const Object transformed = scene_from(text).objects[0];
    std::vector<Vec3> moved = points;
    for (Vec3& point : moved) point = transformed.spec.transform(point);
    const Window window(moved);
    const Outline exported = window.outline_of(scene_from("objects: [{ifs: {file: moved.ifs}}]").objects[0]);
    for (const Outline& expected : {window.outline_of(transformed), window.outline_of(moved)}) {
      EXPECT_EQ(count_beyond(exported, expected, 2), 0);
      EXPECT_EQ(count_beyond(expected, exported, 2), 0);
    }
  }
}

}  // namespace frond::test::outline_test
