// The scenes of tests/faults that concern light, and others of their kinds. Each file gives its right answer.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "scene/yaml/load.h"
#include "tests/renderer/pictures.h"
#include "tests/support/folder.h"

namespace frond::test::extremes_test {

using testing::Contains;
using testing::HasSubstr;

Scene fault(const std::string& name, const std::vector<std::string>& overrides = {}) {
  return load_scene(source_path("tests/faults/" + name + ".yaml"), overrides);
}

TEST(Extremes, WhiteMaterialsVanishAtEveryRoughness) {
  for (const char* kind : {"metal: true", "metal: 0.5", "specular: 1", "glass: true"}) {
    for (const double roughness : {0.0, 0.3, 0.6, 1.0}) {
      const std::string material =
          fmt::format("objects.0.material={{color: [1, 1, 1], {}, roughness: {}}}", kind, roughness);
      const Scene scene =
          fault("rough-metal", {material, "image={width: 6, height: 6, samples: 64, bounces: 200}"});
      EXPECT_NEAR(mean_color(picture_of(scene)).y, 1, 0.02) << material;
    }
  }
}

TEST(SlowExtremes, AMirrorIsAsSharpAsTheViewFromBehindIt) {
  const std::string small = "image={width: 96, height: 96, samples: 16, bounces: 1, filter: box}";
  const Raster mirrored = picture_of(fault("mirror-blur", {small}));
  const Raster direct =
      picture_of(fault("mirror-blur", {small, "ground=none", "camera.position=[0, -3, 0]"}));
  // The sponge is symmetrical, so the mirror's change of hand does not show.
  EXPECT_LT(block_difference(mirrored, direct, 1), 0.04);
  EXPECT_THAT(mean_color(direct).y, testing::AllOf(testing::Gt(0.1), testing::Lt(0.9)));
}

TEST(SlowExtremes, AHugeFloorTakesTheShadowThatTheGroundDoes) {
  const std::string small = "image={width: 48, height: 36, samples: 16, bounces: 0, filter: box}";
  const Raster on_ground = picture_of(fault(
      "huge-floor", {small, "objects.1=null", "ground={height: 0, material: {color: [0.6, 0.6, 0.6]}}"}));
  EXPECT_LT(block_difference(picture_of(fault("huge-floor", {small})), on_ground, 2), 0.005);
  const Scene on_sphere = fault("huge-floor", {small, "objects.1.primitive=sphere",
                                               "objects.1.generator={center: [0, -1e7, 0], radius: 1e7}"});
  EXPECT_LT(block_difference(picture_of(on_sphere), on_ground, 2), 0.005);
}

TEST(Extremes, TheLightOfASunkenLampNeverGrowsAwayFromIt) {
  const Raster row =
      picture_of(fault("lamp-ring", {"image={width: 80, height: 1, samples: 1024, bounces: 0, filter: none}",
                                     "camera.height=0.05"}));
  for (int x = 41; x < row.width; ++x) EXPECT_LT(row.at(x, 0).y, 1.01 * row.at(x - 1, 0).y) << x;
  EXPECT_LT(row.at(79, 0).y, 0.5 * row.at(40, 0).y);
}

TEST(Extremes, ASunOfAHundredthOfADegreeHasItsPenumbra) {
  const double reach = 1000 * std::tan(radians(0.005));
  for (const double edge : {-1.1, -0.5, 0.0, 0.5, 1.1}) {
    const double seen = on_the_ground(
        {"lights=[{type: sun, direction: [0, 1, 0], size: 0.01}]", "objects.0.primitive=cube",
         fmt::format("objects.0.generator={{min: [{}, 1000, -1], max: [2, 1000.001, 1]}}", edge * reach)});
    // The share of a disc that lies on one side of a chord.
    const double chord = std::clamp(edge, -1.0, 1.0);
    EXPECT_NEAR(seen, 0.5 * (0.5 + (std::asin(chord) + chord * std::sqrt(1 - chord * chord)) / kPi), 0.005)
        << edge;
  }
}

TEST(Extremes, FogShowsNoDetailOfTheSkyBehindAWall) {
  for (const std::string shading : {"path", "classic"}) {
    const std::string image =
        "image={width: 40, height: 30, samples: 1, filter: none, shading: " + shading + "}";
    const Raster wall = picture_of(fault("fog-through-wall", {image}));
    for (int y = 1; y + 1 < wall.height; ++y) {
      for (int x = 1; x + 1 < wall.width; ++x) {
        const Color around = wall.at(x - 1, y) + wall.at(x + 1, y) + wall.at(x, y - 1) + wall.at(x, y + 1);
        ASSERT_NEAR(around.y / wall.at(x, y).y, 4, 0.02) << shading << x << ", " << y;
      }
    }
  }
}

TEST(Extremes, ASolidIsDarkFromWithinAndANoteSaysWhy) {
  for (const std::string change :
       {"image.shading=path", "image.shading=classic", "objects.0.primitive=sphere",
        "camera={type: orthographic, position: [0, 0, 0], look_at: [0, 0, -1], height: 1}"}) {
    const auto world =
        build_world(compile_scene(fault("inside-a-solid", {"image={width: 4, height: 4}", change})));
    EXPECT_EQ(mean_color(picture_of(*world)), Vec3(0)) << change;
    EXPECT_THAT(compiled_of(*world).notes, Contains(HasSubstr("inside object 1"))) << change;
  }
  EXPECT_EQ(on_the_ground({"objects.0.generator={center: [3, 4, 0], radius: 1}",
                           "lights=[{type: point, position: [3, 4, 0]}]"}),
            0);
}

TEST(Extremes, AParallelViewShowsGroundDownToItsLowerEdge) {
  const Raster picture = picture_of(fault("ortho-band", {"image={width: 16, height: 12, samples: 4}"}));
  for (int x = 0; x < picture.width; ++x) {
    const Color& lowest = picture.at(x, picture.height - 1);
    EXPECT_GT(lowest.y, 2 * lowest.z) << x;
  }
}

}  // namespace frond::test::extremes_test
