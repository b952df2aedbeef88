// The values that keys give between them, and the keys that are refused.
#include <fmt/core.h>

#include "scene/yaml/load.h"
#include "tests/scene/reading.h"

namespace frond::animation_test {

std::string scene_with(const std::string& keys) {
  return "objects: [{ifs: menger}]\nlights: [{type: sun}]\nanimation:\n  duration: 2\n  keys: {" + keys +
         "}\n";
}

Scene scene_at(const std::string& keys, double time) {
  return parse_scene(scene_with(keys), "film.yaml", {}, {fmt::format("animation.time={}", time)});
}

double orbit_at(const std::string& key, double time) {
  return scene_at("camera.orbit: {" + key + "}", time).camera.orbit;
}

TEST(Animation, EachCurveGivesItsFormula) {
  EXPECT_NEAR(orbit_at("values: [0, 10, 50], curve: linear", 1.25), 20, 1e-12);
  EXPECT_NEAR(orbit_at("values: [1, 10000], curve: geometric", 0.5), 10, 1e-12);
  EXPECT_EQ(orbit_at("values: [3, 7, 9], curve: step", 0.99), 3);
  EXPECT_EQ(orbit_at("values: [3, 7, 9], curve: step", 1), 7);
  // 3t^2 - 2t^3 is 5/32 at a quarter.
  EXPECT_NEAR(orbit_at("at: [1, 2], values: [0, 32], curve: linear, ease: true", 1.25), 5, 1e-12);
  // The natural spline through these is (3t - t^3) / 2.
  EXPECT_NEAR(orbit_at("values: [0, 1, 0]", 0.5), 0.6875, 1e-12);
  for (const std::string curve : {"smooth", "linear", "geometric", "step"}) {
    const std::string key = "at: [0.5, 1], values: [2, 4], curve: " + curve;
    EXPECT_NEAR(orbit_at(key, 0), 2, 1e-12) << curve;
    EXPECT_NEAR(orbit_at(key, 9), 4, 1e-12) << curve;
    EXPECT_NEAR(orbit_at("values: [5], curve: " + curve, 1), 5, 1e-12) << curve;
  }
}

TEST(Animation, ASmoothNumberNeverTurnsBackBetweenItsKeys) {
  double last = 0;
  for (int step = 0; step <= 200; ++step) {
    const double value = orbit_at("at: [0, 0.9, 1, 1.1, 2], values: [0, 0.01, 9, 10, 10]", step / 100.0);
    EXPECT_GE(value, last - 1e-12) << step;
    EXPECT_LE(value, 10) << step;
    last = value;
  }
}

TEST(Animation, TheCameraPassesItsKeysWithNoJumpInSpeedOrAcceleration) {
  const auto place = [](double time) {
    return *scene_at(
                "camera.position: {at: [0, 0.5, 1.2, 2], values: [[4, 0, 0], [4, 1, 4], [0, 3, 4], [-2, 1, "
                "1]]}",
                time)
                .camera.position;
  };
  test::expect_near(place(0.5), {4, 1, 4});
  constexpr double kStep = 1e-4;
  for (const double key : {0.5, 1.2}) {
    const auto speed = [&](double at) { return (place(at + kStep) - place(at)) / kStep; };
    const auto push = [&](double at) { return (speed(at + kStep) - speed(at)) / kStep; };
    EXPECT_GT(speed(key).length(), 3);
    test::expect_near(speed(key - kStep), speed(key), 0.01);
    test::expect_near(push(key - 2 * kStep), push(key), 0.05);
  }
  const std::string pause = "camera.position: {values: [[9, 0, 0], [0, 1, 4], [0, 1, 4], [5, 5, 5]]}";
  test::expect_near(*scene_at(pause, 0.9).camera.position, {0, 1, 4});
}

TEST(Animation, ColoursMixInLinearLightAndCountsStayWhole) {
  const Scene scene =
      scene_at("lights.0.color: {values: ['#ff0000', [0, 0, 1]]}, objects.0.depth: {values: [1, 6]}", 0.5);
  test::expect_near(Vec3(std::get<SunLight>(scene.lights->at(0)).power), {0.75, 0, 0.25}, 1e-6);
  EXPECT_EQ(scene.objects[0].spec.depth, 2);
}

TEST(Animation, ASweepsRangeTakesVectorsAndColours) {
  const Scene scene = parse_scene(
      "objects: [{ifs: fern}]\nsweep:\n  camera.position: {from: [0, 2, 4], to: [1, 2, 8], count: 3}\n"
      "  background: {from: '#000', to: '#fff', count: 3}",
      "sweep.yaml");
  EXPECT_THAT(scene.sweep.at(0).values, testing::ElementsAre("[0, 2, 4]", "[0.5, 2, 6]", "[1, 2, 8]"));
  EXPECT_EQ(scene.sweep.at(1).values.at(1), "[0.5, 0.5, 0.5]");
}

TEST(Animation, ABadKeyIsRefusedAtItsPlace) {
  const auto read = [](const std::string& text) { parse_scene(text, "film.yaml"); };
  for (const auto& [keys, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {"camera.type: {values: [^1, 2]}", "perspective"},
           {"camera.type: {values: [^oblique, perspective]}", "a number, a vector or a colour"},
           {"camera.^fob: {values: [1, 2]}", "fov"},
           {"lights.^3.size: {values: [1, 2]}", "an index from 0 to 0"},
           {"camera.position: {values: [^1, 2]}", "3 numbers"},
           {"camera.fov: {at: [0, 1, ^1], values: [1, 2, 3]}", "a time after 1"},
           {"camera.fov: {at: ^[0, 1], values: [1, 2, 3]}", "3 times"},
           {"camera.fov: {values: ^[]}", "at least one value"},
           {"camera.position: {values: [[1, 2, 3], ^[1, 2]]}", "3 numbers"},
           {"camera.orbit: {values: [1, ^0], curve: geometric}", "positive"},
           {"^animation.fps: {values: [1, 2]}", "cannot change"},
           {"lights.*.size: {values: [1]}, ^lights.0.size: {values: [2]}", "keyed already"}})
    test::expect_refused_at(scene_with(keys), cause, read);
  test::expect_refused_at("objects: [{ifs: fern}]\nanimation: {duration: ^1e6}", "frames", read);
  test::expect_refused_at("objects: [{ifs: fern}]\n^animation: {duration: 1}\nsweep: {camera.orbit: [1]}",
                          "not both", read);
  test::expect_refused_at("objects: [{ifs: fern, method: random, sway: ^{angle: 3}}]", "deterministic", read);
}

}  // namespace frond::animation_test
