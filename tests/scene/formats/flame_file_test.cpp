#include "scene/formats/flame_file.h"

#include "scene/compile/compile.h"
#include "scene/graph/leaves.h"
#include "scene/yaml/load.h"
#include "tests/scene/formats/flames.h"
#include "tests/scene/reading.h"
#include "tests/support/folder.h"

namespace frond::test::flame_file_test {

Flame flame_in(const std::string& text) { return find_flame(parse_flames(text, "a.flame"), {}).flame; }

TEST(FlameFile, TakesTheLooseXmlThatEditorsWrite) {
  const std::string plain = flame_text("", R"(swirl="1")");
  for (const std::string& text :
       {"<?xml version=\"1.0\"?>\n<!-- <flame> -->\n<flames name='x'>" + plain + "</flames>", plain + plain,
        flame_text(R"(my #1 note="" notes="a < b" time = '0')",
                   R"(swirl="1" #="0" old thing="0" name="a > b")"),
        flame_text("", R"(swirl=" 1.0e0 " julian="0" julian_power="3")", R"(<edit nick="x"><edit/></edit>)"),
        replace_all(plain, "\n", "\r\n")})
    EXPECT_EQ(flame_in(text), flame_in(plain)) << text;
  EXPECT_EQ(flame_in(flame_text("", R"(var1="3")")), flame_in(plain));
  EXPECT_EQ(flame_in(flame_text(R"(name="a &amp; &#233;")", "")).name, "a & é");
  EXPECT_EQ(flame_in(flame_text("", R"(Mobius="1" Re_A="2")")),
            flame_in(flame_text("", R"(mobius="1" mobius_re_a="2")")));
}

TEST(FlameFile, AMistakeGetsItsPlace) {
  expect_refused_at(flame_text("", R"(swirl="^0,5")"), "decimal", flame_in);
  expect_refused_at(flame_text("", R"(post="^1 0 0")"), "needs 6 numbers", flame_in);
  expect_refused_at(flame_text("", "^swirl=1"), "expected NAME", flame_in);
  expect_refused_at(flame_text(R"(gamma="^0")", ""), "must be from", flame_in);
  expect_refused_at("<^" + flame_text("", R"(chaos="0 0 0")").substr(1), "no map can follow", flame_in);
  expect_refused_at("<^" + replace_all(flame_text("", ""), "</flame>", "").substr(1), "no closing", flame_in);
  EXPECT_THAT(flame_in(flame_text(R"(red_curve="0 0 0.5 0.7 1 1")", "")).notes,
              testing::ElementsAre("'red_curve' is not applied"));
}

TEST(FlameObject, StandsUprightInItsPalettesColours) {
  const TempFolder folder;
  folder.write("a.flame", R"(<flame><color index="0" rgb="255 0 0"/><color index="255" rgb="0 0 255"/>
      <xform weight="1" color="0" color_speed="1" linear="1" coefs="0.5 0 0 0.5 0 0"/>
      <xform weight="1" color="0" color_speed="1" linear="1" coefs="0.5 0 0 0.5 0.5 0"/>
      <xform weight="1" color="1" color_speed="1" linear="1" coefs="0.5 0 0 0.5 0 -0.5"/></flame>)");
  const CompiledScene compiled = compile_scene(parse_scene(
      "image: {width: 80, height: 80}\nobjects: [{ifs: {file: a.flame}}]", "a.yaml", folder.path()));
  Box box;
  for_each_leaf(compiled.models[0]->graph, compiled.models[0]->built.instance,
                [&](const Leaf& leaf, const std::vector<HalfSpace>&) {
                  const Vec3& at = leaf.solid.frame.offset;
                  box.extendBy(at);
                  EXPECT_LT(at.x + at.y, 1.0001);
                  EXPECT_EQ(compiled.scene.objects[0].palette[leaf.material_id],
                            at.y > 0.5 ? Color(0, 0, 1) : Color(1, 0, 0));
                });
  expect_near(box.min, Vec3(0), 0.02);
  expect_near(box.max, {1, 1, 0}, 0.02);
}

}  // namespace frond::test::flame_file_test
