// Hulls, meshes and cuts, each against the same shape made of cubes.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/renderer/pictures.h"
#include "tests/support/folder.h"

namespace frond::test::primitives_test {

constexpr const char* kSponge = R"(
image: {width: 24, height: 24, samples: 16, bounces: 30, filter: box}
camera: {position: [2.7, 2, 3.8], look_at: [0, 0, 0], fov: 40}
lights: [{type: sun, azimuth: 70, size: 40}, {type: ambient, intensity: 0.2}]
ground: {height: -1.1}
objects: [{ifs: menger, primitive: cube, depth: 1}]
)";

using Overrides = std::vector<std::string>;

void expect_same_for_every_material(Overrides one, Overrides other) {
  one.emplace_back();
  other.emplace_back();
  for (const std::string material : {"color: [0.6, 0.6, 0.6]", "glass: true, color: [0.9, 0.6, 0.3]",
                                     "color: [0.5, 0.5, 0.5], emission: [1, 1, 1]"}) {
    one.back() = other.back() = "objects.*.material={" + material + "}";
    const Raster a = picture_of(scene_from(kSponge, one));
    const Raster b = picture_of(scene_from(kSponge, other));
    EXPECT_LT(block_difference(a, b, 6) / mean_color(b).y, 0.01) << material;
  }
}

std::string box_obj(const Vec3& low, const Vec3& high) {
  std::string text;
  for (int i = 0; i < 8; ++i)
    text +=
        fmt::format("v {} {} {}\n", (i & 1 ? high : low).x, (i & 2 ? high : low).y, (i & 4 ? high : low).z);
  constexpr std::array kSides{"-8 -4 -2 -6", "-7 -5 -1 -3", "-6 -2 -1 -5",
                              "-4 -3 -1 -2", "-8 -6 -5 -7", "-8 -7 -3 -4"};
  for (const char* side : kSides) text += fmt::format("f {}\n", side);
  return text;
}

std::string as_primitive(const std::filesystem::path& file) {
  return "objects.0.primitive={mesh: \"" + file.string() + "\"}";
}

TEST(SlowPrimitives, TheHullOfASpongeAndAFittedBoxAreItsCube) {
  const TempFolder folder;
  expect_same_for_every_material({"objects.0.primitive=hull"}, {});
  expect_same_for_every_material({as_primitive(folder.write("box.obj", box_obj({3, 4, 5}, {4, 6, 9})))}, {});
}

TEST(SlowPrimitives, AMeshNeedNotBeConvex) {
  const TempFolder folder;
  const std::string two = box_obj(Vec3(-1), {-0.2, 1, 1}) + box_obj({0.2, -1, -1}, Vec3(1));
  expect_same_for_every_material(
      {as_primitive(folder.write("two.obj", two)), "objects.0.generator=mesh", "objects.0.depth=0"},
      {"objects.0.generator={radius: 1}",
       "objects.0.ifs={maps: [{scale: [0.4, 0.9999, 0.9999], translate: [-0.6, 0, 0]}, {scale: [0.4, 0.9999, "
       "0.9999], translate: [0.6, 0, 0]}]}"});
}

TEST(Primitives, AnOpenMeshHasTwoSides) {
  const TempFolder folder;
  const std::string square =
      as_primitive(folder.write("square.obj", "v -1 3 -1\nv 1 3 -1\nv 1 3 1\nv -1 3 1\nf 1 2 3 4\n"));
  const double x = 1 / std::hypot(1, 3);
  const double form_factor = 4 / kPi * x * std::atan(x);
  for (const std::string turn : {"0", "180"}) {
    const Overrides roof{
        square, "objects.0.generator=mesh",
        "objects.0.transform=[{translate: [0, -3, 0]}, {rotate: " + turn + "}, {translate: [0, 3, 0]}]"};
    Overrides shading = roof, glowing = roof;
    shading.emplace_back("lights=[{type: ambient}]");
    glowing.emplace_back("objects.0.material.emission=[1, 1, 1]");
    EXPECT_NEAR(on_the_ground(shading), 0.5 * (1 - form_factor), 0.002);
    EXPECT_NEAR(on_the_ground(glowing), 0.5 * form_factor, 0.001);
  }
}

TEST(SlowCuts, LeaveFlatFacesThroughLeaves) {
  const std::string cube = "objects.0.depth=0";
  expect_same_for_every_material(
      {cube, "objects.0.generator={radius: 1}",
       "objects.0.cut=[{normal: [1, 0, 0]}, {point: [0, 0.3, 0], normal: [0, 2, 0]}]"},
      {cube, "objects.0.generator={min: [-1, -1, -1], max: [0, 0.3, 1]}"});
}

TEST(SlowCuts, LeaveNoFilmAlongTheFacesOfLeaves) {
  const auto with_maps = [](const std::string& more) {
    return Overrides{"objects.0.generator={radius: 1}",
                     "objects.0.ifs={maps: [{scale: 0.5, translate: [-0.5, -0.5, -0.5]}, {scale: 0.5, "
                     "translate: [0.5, -0.5, 0.5]}" +
                         more + "]}"};
  };
  Overrides cut =
      with_maps(", {scale: 0.5, translate: [-0.5, 0.5, 0.5]}, {scale: 0.5, translate: [0.5, 0.5, 0.5]}");
  cut.emplace_back("objects.0.cut={normal: [0, 1, 0]}");
  expect_same_for_every_material(cut, with_maps(""));
}

TEST(Cuts, TheSpongesSectionHasItsKnownArea) {
  // Each level turns a hexagon into 6 hexagons and 6 triangles, and a triangle into 1 and 3, a third as wide.
  double hexagons = 1, triangles = 0;
  for (int depth = 0; depth <= 6; ++depth) {
    const Scene scene = scene_from(R"(
image: {width: 32, height: 32, samples: 16, shading: classic, filter: box}
camera: {type: orthographic, position: [2, 2, 2], look_at: [0, 0, 0], height: 3}
lights: [{type: ambient}]
background: [0, 0, 0]
objects:
  - {ifs: menger, primitive: cube, generator: {radius: 1}, material: {color: [1, 1, 1]},
     cut: [{normal: [1, 1, 1]}, {normal: [-1, -1, -1], point: [-1e-4, 0, 0]}]}
)",
                                   {fmt::format("objects.0.depth={}", depth)});
    EXPECT_NEAR(9 * mean_color(picture_of(scene)).y / (3 * std::sqrt(3) * (hexagons + triangles / 6)), 1,
                0.03)
        << depth;
    triangles = (6 * std::exchange(hexagons, (6 * hexagons + triangles) / 9) + 3 * triangles) / 9;
  }
}

}  // namespace frond::test::primitives_test
