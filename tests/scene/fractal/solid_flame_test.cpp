// A flame as a solid, against the affine code that has the same maps.
#include <gtest/gtest.h>

#include "scene/compile/compile.h"
#include "scene/graph/leaves.h"
#include "scene/yaml/load.h"
#include "tests/scene/codes.h"
#include "tests/support/folder.h"

namespace frond::test::solid_flame_test {

constexpr const char* kTriangle = R"(<flame palette="0">
  <xform weight="1" linear="1" coefs="0.5 0 0 0.5 0 0"/>
  <xform weight="1" linear="1" coefs="0.5 0 0 0.5 0.5 0"/>
  <xform weight="1" linear="1" coefs="0.5 0 0 0.5 0 -0.5"/></flame>)";

std::vector<Ball> beads_with(const std::string& ifs) {
  const TempFolder folder;
  folder.write("a.flame", kTriangle);
  const CompiledScene compiled = compile_scene(parse_scene(
      "image: {width: 64, height: 64}\nlights: []\nobjects: [{ifs: " + ifs + "}]", "s.yaml", folder.path()));
  std::vector<Ball> beads;
  for_each_leaf(*compiled.models[0]->graph, compiled.models[0]->root.instance,
                [&](const Leaf& leaf, const std::vector<HalfSpace>&) {
                  beads.push_back({leaf.solid.frame.offset, leaf.solid.frame.linear[0][0]});
                });
  return beads;
}

TEST(SolidFlame, LiesOnItsAttractorAndCoversAllOfIt) {
  for (const double q : {0.0, 0.2}) {
    SCOPED_TRACE(q);
    const Mat3 half = diagonal({0.5, 0.5, q});
    const Code code{.maps = {Affine{half}, Affine{half, {0.5, 0, 2 * q}}, Affine{half, {0, 0.5, 4 * q}}}};
    const std::vector<Vec3> attractor = reachable_points(code, 0.008);
    const std::vector<Ball> beads = beads_with(q > 0 ? "{file: a.flame, lift: auto}" : "{file: a.flame}");
    ASSERT_GT(beads.size(), 300u);
    std::vector<bool> covered(attractor.size());
    for (const Ball& bead : beads) {
      double nearest = kInfinity;
      for (size_t i = 0; i < attractor.size(); ++i) {
        const double distance = (attractor[i] - bead.center).length();
        nearest = std::min(nearest, distance);
        if (distance < 2 * bead.radius) covered[i] = true;
      }
      ASSERT_LT(nearest, 0.02);
      ASSERT_LT(bead.radius, 0.04);
    }
    EXPECT_EQ(std::ranges::count(covered, false), 0);
  }
}

TEST(SolidFlame, IsNoObjectOfAFlatPictureUntilItIsExported) {
  const Scene flat = scene_for_ifs(source_path("examples/rosette.flame"), std::nullopt);
  EXPECT_TRUE(flat.objects.empty());
  EXPECT_EQ(std::get<SolidFlame>(with_flame_as_object(flat).objects.at(0).fractal).flame, flat.flame);
}

}  // namespace frond::test::solid_flame_test
