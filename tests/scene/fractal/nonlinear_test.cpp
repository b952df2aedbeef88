#include <gmock/gmock.h>

#include "scene/compile/compile.h"
#include "scene/fractal/maps/vector_math.h"
#include "scene/fractal/nonlinear/nonlinear.h"
#include "scene/yaml/load.h"
#include "tests/renderer/pictures.h"
#include "tests/scene/reading.h"

namespace frond::test::warp_test {

Map first_map(const std::string& map) {
  return scene_from("objects: [{ifs: {maps: [" + map + "]}}]").objects[0].fractal.code().maps[0];
}

TEST(VectorMath, AgreesWithTheCLibrary) {
  Random random(0);
  for (int i = 0; i < 5000; ++i) {
    const double x = random.uniform(-30, 30), y = random.uniform(-30, 30);
    EXPECT_NEAR(fast::sin(x), std::sin(x), 1e-9);
    EXPECT_NEAR(fast::cos(x), std::cos(x), 1e-9);
    EXPECT_NEAR(fast::atan2(y, x), std::atan2(y, x), 1e-9);
    EXPECT_NEAR(fast::exp(x) / std::exp(x), 1, 1e-9);
    EXPECT_NEAR(fast::log(std::exp(x)), x, 1e-9);
    EXPECT_NEAR(fast::fmod(x, y), std::fmod(x, y), 1e-9);
  }
}

TEST(NonlinearMaps, GiveWhatTheirDefinitionsSay) {
  const std::complex<double> z(0.3, -0.7), a(1, 2), b(0.5, 0), c(0, -1), d(3, 0.25),
      w = (a * z + b) / (c * z + d);
  const Map map = first_map("{mobius: [[1, 2], 0.5, [0, -1], [3, 0.25]]}");
  expect_near(map({z.real(), z.imag(), 0}), {w.real(), w.imag(), 0});
  const Ball ball{{0.2, 0.1, 0.4}, 0.3}, image = ball_from((*as_conformal(map))(inversive(ball)));
  for (const Vec3& point : hull_of(ball))
    EXPECT_NEAR((map(point) - image.center).length(), image.radius, 1e-12);

  expect_near(first_map("{invert: {center: [1, 2, 3], radius: 2}}")({1, 2, 4}), {1, 2, 7});
  expect_near(
      first_map(R"-({formula: ["-x^2 + 2^3^2", "atan2(y, x) / pi", "log(z) * min(2, 3)"]})-")({3, 3, 2}),
      {503, 0.25, 2 * std::log(2)});
  expect_near(
      first_map("{scale: 2, translate: [1, 0], variations: {spherical: 0.5, linear: 0.25}}")({1, 2, 0}),
      Vec3(3, 4, 0) * 0.27, 1e-9);
  for (const char* curl : {"{curl: {weight: 2, c1: 0, c2: 1}}", "{curl: 2, curl_c1: 0, curl_c2: 1}"})
    expect_near(first_map(std::string("{variations: ") + curl + "}")({2, 0, 0}), {0.8, 0, 0});
  expect_near(first_map("{variations: {hemisphere: 1, zcone: 2}}")({2, 2, 0}),
              Vec3(2, 2, 1) / 3 + Vec3(0, 0, 2 * std::sqrt(8)), 1e-9);
}

TEST(NonlinearMaps, AMistakeGetsItsPlace) {
  const auto expect = [](const std::string& map, const std::string& cause) {
    expect_refused_at("objects: [{ifs: {maps: [" + map + "]}}]", cause,
                      [](const std::string& text) { parse_scene(text, "a.yaml"); });
  };
  expect(R"-({formula: ["x + ^sinn(y)", y]})-", "did you mean 'sin");
  expect(R"({formula: [x, 2 ^y]})", "expected an operator");
  expect(R"({formula: ["x ^= 1", y]})", "no meaning");
  expect(R"-({formula: [atan2^(x, y), y]})-", "needs quotes");
  expect(R"({formula: [x*^*2, y]})", "write a power");
  expect(R"({formula: ["0^,5*x", y]})", "decimal");
  expect("{variations: {^swril: 1}}", "did you mean 'swirl'");
  expect("{mobius: [1, 0, 0, 2], ^scale: 2}", "beside 'mobius'");
  expect("{scale: 0.5, ^of: a}", "outside 'sets'");
}

TEST(NonlinearMaps, ACodeThatDoesNotSettleIsToldAtOnce) {
  const auto compiled_for = [](const std::string& maps) {
    return compile_scene(
        scene_from("image: {width: 40, height: 30}\nobjects: [{ifs: {maps: " + maps + "}}]"));
  };
  EXPECT_THAT(refusal([&] { compiled_for("[{formula: [x*x + 1, y]}]"); }).what(),
              testing::HasSubstr("blows up"));
  EXPECT_THAT(refusal([&] { compiled_for("[{formula: [sqrt(-1 - x*x), y]}]"); }).what(),
              testing::HasSubstr("no number"));
  EXPECT_THAT(refusal([&] { compiled_for("[{formula: [x + 1, y / 2]}]"); }).what(),
              testing::HasSubstr("drift"));
}

// The share of the pixels that only one of the two covers, within a pixel.
double disagreement(const std::string& a, const std::string& b, const std::string& camera) {
  const auto covered = [&](const std::string& code) {
    return picture_of(
        scene_from("image: {width: 64, height: 64, samples: 1, filter: none, shading: classic}\nlights: "
                   "[{type: ambient}]\nbackground: [0, 0, 0]\ncamera: {type: orthographic, " +
                   camera + "}\nobjects: [{material: {color: [1, 1, 1]}, ifs: " + code + "}]"));
  };
  const std::array pictures{covered(a), covered(b)};
  double lone = 0, all = 0;
  for (size_t own = 0; own < 2; ++own) {
    for (int i = 0; i < 62 * 62; ++i) {
      const int x = 1 + i % 62, y = 1 + i / 62;
      if (pictures[own].at(x, y).x == 0) continue;
      bool is_near = false;
      for (int j = 0; j < 9; ++j)
        is_near = is_near || pictures[1 - own].at(x + j % 3 - 1, y + j / 3 - 1).x > 0;
      ++all;
      lone += is_near ? 0 : 1;
    }
  }
  return all > 200 ? lone / all : 1;
}

const std::string kTriangle =
    "{maps: [[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 0.5, 0], [0.5, 0, 0, 0.5, 0, 0.5]]}";
const std::string kWhole = "height: 1.1, position: [0.5, 0.5, 3], look_at: [0.5, 0.5, 0]";
const std::string kZoomed =
    "height: 1e-6, position: [0.3333333333, 0.6666666667, 3], look_at: [0.3333333333, 0.6666666667, 0]";

TEST(NonlinearCodes, DrawWhatTheSameAffineCodeDoesAtAnyZoom) {
  const std::string bent =
      "{maps: [{formula: [x/2, y/2]}, {mobius: [1, 1, 0, 2]}, {scale: 0.5, translate: [0, 0.5], variations: "
      "{linear: 1}}]}";
  EXPECT_LT(disagreement(bent, kTriangle, kWhole), 0.01);
  EXPECT_LT(disagreement(bent, kTriangle, kZoomed), 0.01);
}

TEST(Sets, DrawWhatThePlainCodeOfTheSameSetDoes) {
  // `b` is `a` moved up by 1, and `top` holds `a` at full size.
  const std::string sets = R"({show: top, sets: {
      a: [{scale: 0.5, translate: [0, 0]}, {scale: 0.5, translate: [0.5, -0.5], of: b}, {scale: 0.5, translate: [0, 0], of: b}],
      top: [{of: a}],
      b: [{scale: 0.5, translate: [0, 1], of: a}, {scale: 0.5, translate: [0.5, 0.5]}, {scale: 0.5, translate: [0, 1]}]}})";
  EXPECT_LT(disagreement(sets, kTriangle, kWhole), 0.01);
  EXPECT_LT(disagreement(sets, kTriangle, kZoomed), 0.01);
  EXPECT_LT(disagreement(sets + ", method: random", kTriangle, kWhole), 0.01);
  EXPECT_TRUE(compile_scene(scene_from("objects: [{ifs: " + sets + "}]")).models[0]->strategy.exact);
  expect_refused_at("objects: [{ifs: {sets: {a: [{scale: 0.5, of: ^b}]}}}]", "no set 'b'",
                    [](const std::string& text) { parse_scene(text, "a.yaml"); });
}

}  // namespace frond::test::warp_test
