#include "scene/formats/flame_file.h"

#include <fmt/format.h>

#include "scene/base/limits.h"
#include "scene/compile/compile.h"
#include "scene/fractal/flame/chaos_game.h"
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

TEST(FlameFile, NamesWhatItDoesNotApply) {
  const auto notes = [](const std::string& settings, const std::string& first, const std::string& more = "") {
    return fmt::to_string(
        fmt::join(flame_in(flame_text(settings, R"(linear="1" )" + first, more)).notes, "; "));
  };
  EXPECT_EQ(
      notes(
          R"(version="JWildfire V7" contrast="1.0" mixer_mode="OFF" fps="25" cam_dof_shape="HEART" )"
          R"(post_blur_radius="0" post_blur_fade="0.9" zoomCurve_enabled="false" zoomCurve_point_count="1")",
          R"(linear_fx_priority="0" mod_hue="0.0" material="2" colorCurve_point_count="1" colorCurve_y0="3")",
          R"(<motion motion_frequency="1"/>)"),
      "");
  EXPECT_EQ(notes(R"(saturation="0" filter_shape="box" glow="2" post_blur_radius="3")", ""),
            "'filter_shape', 'glow', 'post_blur_radius', 'saturation' are not applied");
  EXPECT_EQ(notes(R"(cam_dof="1" cam_dof_shape="HEART")", "", "<lens/>"),
            "'<lens>', 'cam_dof_shape' are not applied");
  EXPECT_EQ(
      notes(
          R"(background_type="GRADIENT_2X2" background_ul="1 1 1" background_ur="1 1 1" background_ll="0 0 0")",
          ""),
      "'background_ll' is not applied");
  for (const std::string setting :
       {R"(mod_gamma="0.5")", R"(wfield_type="PERLIN_NOISE")", R"(color_type="CYCLIC")",
        R"(linear_fx_priority="1")", R"(linear_twist="2")", R"(tint="1 0 0")",
        R"(weightCurve_enabled="true" weightCurve_point_count="2")"})
    EXPECT_EQ(notes("", setting), "'" + setting.substr(0, setting.find('=')) + "' is not applied");
}

TEST(FlameFile, TakesOtherProgramsNamesForItsSettings) {
  const auto with = [](const std::string& settings) {
    return flame_in(flame_text(settings, R"(swirl="1")"));
  };
  EXPECT_EQ(with(R"(cam_zoom="2.5")").camera.scale, 40);
  EXPECT_EQ(with(R"(enable_de="0" estimator_radius="9")"), with(R"(estimator_radius="0")"));
  EXPECT_EQ(with(R"(enable_de="1")"), with(""));
  EXPECT_EQ(with(R"(preserve_z="1")"), with(R"(new_linear="1")"));
  EXPECT_NEAR(with(R"(angle="1.5707963")").camera.rotate, -90, 1e-5);
  EXPECT_NEAR(visibility_of(flame_in(flame_text(R"(cam_zoom="1")", R"(opacity="0.3")")).maps[0]), 0.3, 1e-12);
}

Vec3 image_under_first_map(const std::string& attributes, const Vec3& point) {
  Random random(0);
  const Flame flame =
      flame_in(R"(<flame><xform weight="1" )" + attributes + "/><palette>FFFFFF</palette></flame>");
  return apply_xform(flame.maps[0].xform, point, random);
}

TEST(FlameFile, MapsInSpaceRepeatsAndPostCurls) {
  // (1, 2, 3) goes by xy to (2, 2, 3), by yz to (2, -3, 2) and by xz to (4, -3, 2); the offsets add (11, 120,
  // 300).
  expect_near(image_under_first_map(R"(linear3D="1" coefs="2 0 0 1 10 20" yzCoefs="0 1 -1 0 100 200" )"
                                    R"(zxCoefs="1 0 1 1 1 100" zxPost="1 0 0 0.5 0 0")",
                                    {1, 2, 3}),
              {15, 117, 151}, 1e-9);
  expect_near(image_under_first_map(R"(curl="1" curl_c1="1" curl#1#="2" curl#1#_c1="3")", {1, 0, 0}),
              {1, 0, 0}, 1e-9);
  // 2 / (1 + 0.5 * 3 * 2), and z is left alone.
  expect_near(image_under_first_map(R"(linear3D="1" post_curl="0.5" post_curl_c1="3")", {2, 0, 7}),
              {0.5, 0, 7}, 1e-9);
  // (2 + 1.5 * 4) / (4 * 1.5^2 + 2 * 1.5 * 2 + 1)
  expect_near(image_under_first_map(R"(linear3D="1" post_curl3D="0.5" post_curl3D_cx="3")", {2, 0, 0}),
              {0.5, 0, 0}, 1e-9);
}

// Of the points that pass the test, as an object has them: with y up.
struct Cloud {
  Box box;
  Vec3 color{0};
  double share = 0;
};

Cloud cloud_of(
    const std::string& text,
    const std::function<bool(const Vec3&)>& counts = [](const Vec3&) { return true; }) {
  constexpr size_t kPoints = 100'000;
  const Flame flame = flame_in(text);
  const std::vector<Color> palette = linear_palette(flame);
  Cloud cloud;
  for_each_flame_point(flame, kPoints, [&](const Vec3& point, size_t shade) {
    if (!counts(point)) return;
    cloud.box.extendBy(point);
    cloud.color += Vec3(palette[shade]);
    ++cloud.share;
  });
  return {cloud.box, cloud.color / cloud.share, cloud.share / kPoints};
}

void expect_bounds(const Cloud& cloud, const Vec2& low, const Vec2& high) {
  expect_near(cloud.box.min, {low.x, low.y, 0}, 0.02);
  expect_near(cloud.box.max, {high.x, high.y, 0}, 0.02);
}

TEST(FlamePoints, LayersKeepTheirOwnMapsColoursAndFinalMaps) {
  const std::string text =
      R"(<jwf-flame><layer density="0.25">)" + triangle_text(-3, "FF0000", R"(chaos="2 2")") +
      R"(</layer><layer visible="0">)" + triangle_text(9, "00FF00", R"(wobble="1")") + "</layer><layer>" +
      triangle_text(1, "0000FF") +
      R"(<finalxform linear="2"/><finalxform linear="1" coefs="1 0 0 1 1 0"/></layer></jwf-flame>)";
  const Cloud left = cloud_of(text, [](const Vec3& at) { return at.x < 0; });
  const Cloud right = cloud_of(text, [](const Vec3& at) { return at.x >= 0; });
  expect_bounds(left, {-3, -1}, {-2, 0});
  expect_bounds(right, {3, -2}, {5, 0});
  expect_near(left.color, {1, 0, 0}, 1e-6);
  expect_near(right.color, {0, 0, 1}, 1e-6);
  EXPECT_NEAR(left.share, 0.2, 0.01);
}

TEST(FlamePoints, PostSymmetryTurnsAndMirrorsAboutItsCentre) {
  const auto with = [](const std::string& settings) {
    return "<flame " + settings + ">" + triangle_text(2, "FFFFFF") + "</flame>";
  };
  const std::string turned =
      with(R"(post_symmetry_type="POINT" post_symmetry_order="4" post_symmetry_centre_x="1")");
  expect_bounds(cloud_of(turned), {-1, -2}, {3, 2});
  EXPECT_NEAR(cloud_of(turned, [](const Vec3& at) { return at.x > 2; }).share, 0.25, 0.01);
  expect_bounds(
      cloud_of(with(R"(post_symmetry_type="X_AXIS" post_symmetry_distance="1" post_symmetry_rotation="0")")),
      {-3.5, -1}, {3.5, 0});
  // Moved down by 1, and turned from (x, y) to (y, -x), it lies over x from 1 to 2, and y from -3 to -2.
  expect_bounds(
      cloud_of(with(R"(post_symmetry_type="Y_AXIS" post_symmetry_distance="2" post_symmetry_rotation="90")")),
      {1, -3}, {2, 3});
}

TEST(FlamePoints, MoveTowardsATargetColour) {
  const std::string red = R"(color_type="TARGET" targetcolor="1 0 0")";
  expect_near(cloud_of("<flame>" + triangle_text(0, "FFFFFF", red) + "</flame>").color, {1, 0, 0}, 1e-3);
  // A symmetry of 0.5 goes a quarter of the way.
  expect_near(cloud_of("<flame>" + triangle_text(0, "0000FF") + R"(<finalxform linear="1" symmetry="0.5" )" +
                       red + "/></flame>")
                  .color,
              {0.25, 0, 0.75}, 0.01);
}

TEST(FlameFile, LayersHaveLimitsAndMistakesOfTheirOwn) {
  const std::string layer = "<layer>" + triangle_text(0, "FFFFFF") + "</layer>";
  std::string layers;
  for (int i = 0; i < limits::kFlameLayers.most; ++i) layers += layer;
  expect_refused_at("<jwf-flame>" + layers + "<^" + layer.substr(1) + "</jwf-flame>", "limit on layers",
                    flame_in);
  expect_refused_at("<jwf-flame><^xform/>" + layer + "</jwf-flame>", "none of the flame's layers", flame_in);
  expect_refused_at(R"(<^jwf-flame><layer visible="0"/></jwf-flame>)", "no visible layer", flame_in);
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
  for_each_leaf(*compiled.models[0]->graph, compiled.models[0]->root.instance,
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
