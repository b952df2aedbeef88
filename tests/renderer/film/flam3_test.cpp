// Flames against flam3-render, on files that are made here.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <set>
#include <sstream>

#include "renderer/film/histogram/flame_picture.h"
#include "renderer/image/image_file.h"
#include "scene/formats/flame_file.h"
#include "scene/fractal/maps/variation.h"
#include "tests/renderer/cli/session.h"
#include "tests/scene/formats/flames.h"
#include "tests/scene/reading.h"

namespace frond::test::flam3_test {

// The mean difference of 8x8 blocks, over the mean of the second.
double block_error(const Picture& ours, const Picture& theirs) {
  double error = 0, total = 0;
  for_each_pixel({0, 0, theirs.width / 8, theirs.height / 8}, [&](int column, int row) {
    for (size_t channel = 0; channel < 3; ++channel) {
      double difference = 0;
      for_each_pixel({8 * column, 8 * row, 8, 8}, [&](int x, int y) {
        difference += ours.at(x, y)[channel] - theirs.at(x, y)[channel];
        total += theirs.at(x, y)[channel];
      });
      error += std::abs(difference);
    }
  });
  return error / total;
}

class SlowFlam3 : public CliSession {
 protected:
  double difference(const std::string& flame) {
    folder.write("a.flame", flame);
    const Finished done = run_command(
        {{"flam3-render"},
         {},
         {{"in", "a.flame"}, {"out", "theirs.png"}, {"nthreads", "1"}, {"isaac_seed", "1"}, {"seed", "1"}}});
    EXPECT_EQ(done.status, 0) << done.err;
    succeed("a.flame -q -o ours.png");
    return block_error(read_picture("ours.png"), read_picture("theirs.png"));
  }
};

TEST_F(SlowFlam3, EveryVariation) {
  // These spread their points so thinly that noise alone would come near the tolerance.
  const std::set<std::string_view> thin{"arch",          "cell",       "cosh",        "exp",      "flux",
                                        "gaussian_blur", "hyperbolic", "perspective", "power",    "rays",
                                        "sec",           "sinh",       "tan",         "twintrian"};
  for (const VariationKind& kind : flam3_variations()) {
    std::string attributes = fmt::format(R"({}="0.8")", kind.name);
    if (kind.name == "pre_blur") attributes += R"( linear="0.5")";
    std::istringstream names{std::string(kind.parameters)};
    double value = 0.3;
    for (std::string name; names >> name; value += 0.17) {
      name = name.substr(0, name.find('='));
      const bool counts = name == "power" || name == "sides" || name == "count" || name == "slices" ||
                          name == "petals" || name == "m";
      attributes += fmt::format(R"( {}_{}="{}")", kind.name, name, counts ? 3 : value);
    }
    std::string flame = flame_text(R"(estimator_radius="0")", attributes);
    if (thin.contains(kind.name)) flame = replace_all(flame, R"(quality="150")", R"(quality="1500")");
    EXPECT_LT(difference(flame), 0.02) << attributes;
  }
}

TEST_F(SlowFlam3, EverySettingOfTheCameraAndTheTone) {
  for (const char* settings :
       {"", R"(rotate="35" center="0.2 -0.1")", R"(zoom="0.5")", R"(supersample="2" filter="1")",
        R"(supersample="3" filter="0")",
        R"(estimator_radius="5" estimator_minimum="1" estimator_curve="0.7")",
        R"(gamma="1.5" vibrancy="0.3")", R"(gamma_threshold="0.4")", R"(brightness="60" highlight_power="1")",
        R"(brightness="60" highlight_power="-0.4")", R"(brightness="60")", R"(background="0.2 0.5 0.9")",
        R"(palette_mode="linear")", R"(contrast="3")"}) {
    EXPECT_LT(difference(flame_text(settings, R"(swirl="0.8")")), 0.02) << settings;
  }
}

TEST_F(SlowFlam3, EverySettingOfAMap) {
  for (const char* settings : {R"(post="0.8 0.3 -0.2 0.9 0.1 0.2")", R"(chaos="0 2 0.5")", R"(opacity="0.6")",
                               R"(opacity="0")", R"(symmetry="0.8")", R"(color_speed="0.9")"})
    EXPECT_LT(difference(flame_text("", std::string(R"(swirl="0.8" )") + settings)), 0.02) << settings;
  for (const char* element :
       {R"(<symmetry kind="3"/>)", R"(<symmetry kind="-2"/>)", R"(<symmetry kind="-1"/>)",
        R"(<finalxform color="1" symmetry="0.4" eyefish="0.9" coefs="1 0.2 0 1 0 0.1"/>)",
        R"(<finalxform color="1" opacity="0.4" eyefish="0.9" coefs="1 0.2 0 1 0 0.1"/>)"})
    EXPECT_LT(difference(flame_text("", R"(swirl="0.8")", element)), 0.02) << element;
}

TEST_F(SlowFlam3, AZThatGrowsWithoutEndChangesNothing) {
  EXPECT_LT(difference(flame_text(R"(new_linear="1")",
                                  R"(bubble="0.8" linear="50" sinusoidal="-50" post="0.1 0 0 0.1 0 0")")),
            0.02);
}

TEST_F(SlowFlam3, APaletteByNumber) {
  for (const char* settings : {R"(palette="15")", R"(palette="300" hue="0.3")"}) {
    std::string flame = flame_text(settings, R"(swirl="0.8")");
    flame.erase(flame.find("<palette"), flame.find("</flame>") - flame.find("<palette"));
    EXPECT_LT(difference(flame), 0.02) << settings;
  }
}

TEST_F(SlowFlam3, SparseShortBlendedAndTransparentPalettes) {
  for (const char* palette :
       {R"(<color index="0" rgb="255 0 0"/><color index="255" rgb="0 0 255"/>)",
        R"(<color index="90" rgb="255 200 0"/><color index="130" rgb="0 90 255"/>)",
        R"(<color index="0" rgba="255 40 0 30"/><color index="255" rgb="0 255 255" a="200"/>)",
        R"(<palette count="3" format="RGB">FF000000FF000000FF</palette>)",
        R"(<palette count="2" format="RGBA">FF8000FF00208060</palette>)",
        R"(<palette index0="15" index1="300" hue0="0.2" hue1="0.7" blend="0.3"/>)"}) {
    std::string flame = flame_text("", R"(swirl="0.8")");
    flame.replace(flame.find("<palette"), flame.find("</flame>") - flame.find("<palette"), palette);
    EXPECT_LT(difference(flame), 0.02) << palette;
  }
}

TEST_F(SlowFlam3, ASoloMapKeepsItsOpacity) {
  EXPECT_LT(difference(flame_text(R"(soloxform="0")", R"(swirl="0.8" opacity="0.6")")), 0.02);
}

using FlatFlame = CliSession;

TEST_F(FlatFlame, HasTheSamePixelsOnAnyThreadsAndInShards) {
  folder.write("a.flame", flame_text(R"(supersample="2")", R"(julia="0.8")"));
  succeed("a.flame --spp 20 -t 1 -o one.exr");
  succeed("a.flame --spp 20 -t 5 -o five.exr");
  succeed("a.flame --spp 20 --shard 1/2 -o 1.exr");
  succeed("a.flame --spp 20 --shard 2/2 -o 2.exr --checkpoint state --resume");
  succeed("merge 1.exr 2.exr -o merged.exr");
  EXPECT_EQ(pixels("one.exr"), pixels("five.exr"));
  EXPECT_EQ(pixels("one.exr"), pixels("merged.exr"));
  succeed("a.flame --spp 20 --seed 2 -o other.exr");
  EXPECT_NE(pixels("one.exr"), pixels("other.exr"));
}

TEST_F(FlatFlame, AResolutionScalesTheViewByItsWidth) {
  folder.write("a.flame", flame_text(R"(estimator_radius="0")", R"(swirl="0.8")"));
  succeed("a.flame -o own.png");
  succeed("a.flame --resolution 64x96 -o tall.png");
  Picture middle = read_picture("tall.png");
  middle.pixels.erase(middle.pixels.begin(), middle.pixels.begin() + std::ptrdiff_t{64} * 24);
  EXPECT_LT(block_error(middle, read_picture("own.png")), 0.02);
}

// Seen edge on from above, a cone z = r shows the height of each point in place of its y.
TEST_F(FlatFlame, TheCameraOfApophysisPitchesAndProjects) {
  const auto picture = [&](const std::string& settings, const std::string& last) {
    folder.write("a.flame", flame_text(settings + R"( estimator_radius="0" new_linear="1")", R"(swirl="0.8")",
                                       "<finalxform symmetry=\"1\" " + last + "/>"));
    succeed("a.flame -o a.png");
    return read_picture("a.png");
  };
  EXPECT_LT(block_error(picture(R"(cam_pitch="1.0471976")", R"(linear="1" ztranslate="0.5")"),
                        picture("", R"(linear="1" coefs="1 0 0 0.5 0 -0.4330127")")),
            0.01);
  EXPECT_LT(block_error(picture(R"(cam_perspective="0.4" cam_zpos="1")", R"(linear="1" ztranslate="0.5")"),
                        picture("", R"(linear="0.8333333")")),
            0.01);
}

// Far apart, two copies or two layers must each look as the flame does alone.
TEST_F(FlatFlame, EachLayerAndEachCopyIsAsBrightAsAWholeFlame) {
  const auto picture = [&](const std::string& flame) {
    folder.write("a.flame", flame);
    succeed("a.flame -o a.png");
    Picture right = read_picture("a.png");
    for_each_pixel({0, 0, 32, 48}, [&](int x, int y) { right.at(x, y) = {}; });
    return right;
  };
  const std::string head = R"(size="64 48" scale="20" quality="100" cam_zoom="1")";
  const std::string alone = triangle_text(0.4, "40A0FF");
  const Picture expected = picture("<flame " + head + ">" + alone + "</flame>");
  EXPECT_LT(block_error(picture("<flame " + head + R"( post_symmetry_type="POINT" post_symmetry_order="2">)" +
                                alone + "</flame>"),
                        expected),
            0.01);
  EXPECT_LT(block_error(picture("<jwf-flame " + head + "><layer>" + triangle_text(-1.4, "FF0000") +
                                R"(</layer><layer weight="2">)" + triangle_text(0.4, "205080") +
                                "</layer></jwf-flame>"),
                        expected),
            0.01);
}

TEST_F(FlatFlame, TheCameraOfJWildfireBanksAndShifts) {
  const auto picture = [&](const std::string& settings, const std::string& last) {
    folder.write("a.flame", flame_text(settings + R"( estimator_radius="0")", R"(swirl="0.8")",
                                       "<finalxform symmetry=\"1\" " + last + "/>"));
    succeed("a.flame -o a.png");
    return read_picture("a.png");
  };
  const auto expect_like = [&](const char* settings, const char* last, const char* plain) {
    EXPECT_LT(block_error(picture(settings, last), picture("", plain)), 0.01) << settings;
  };
  expect_like(R"(cam_dist="2" cam_zpos="0")", R"(linear="1" ztranslate="0.5")", R"(linear="1.3333333")");
  // Its cam_zpos is where the focus lies, and moves nothing.
  expect_like(R"(cam_zoom="1" cam_persp="0.5" cam_zpos="9")", R"(linear="1" ztranslate="0.5")",
              R"(linear="1.3333333")");
  expect_like(R"(cam_zoom="1" cam_roll="1.0471976")", R"(linear="1" ztranslate="0.5")",
              R"(linear="1" coefs="0.5 0 0 1 0.4330127 0")");
  // (x, y) turns to (-y, x), is shifted by 0.6, is divided by 1 + 0.25, and loses the centre.
  expect_like(R"(cam_zoom="1" rotate="90" center="0 0.3" cam_pos_x="0.6" cam_pos_z="0.25")", R"(linear="1")",
              R"(linear="1" coefs="0 0.8 -0.8 0 0.48 -0.3")");
}

TEST(FlameWork, CountsTheZoomTheCopiesAndTheKernels) {
  const auto work_of = [](const std::string& settings) {
    const Flame flame = find_flame(parse_flames(flame_text(settings, ""), "a.flame"), {}).flame;
    const ImageSettings image{.width = 64, .height = 48, .samples = 2};
    const FlameWork work = flame_work(flame, image);
    EXPECT_NEAR(plot_flame(flame, image, [](double) { return true; }).points, work.points, 1024);
    return work;
  };
  EXPECT_EQ(work_of(R"(zoom="2" post_symmetry_type="X_AXIS")").points, 64 * 48 * 2 * 16 * 2);
  const FlameWork sharp = work_of(R"(estimator_radius="0" filter="0")"),
                  wide = work_of(R"(estimator_radius="100")");
  EXPECT_EQ(sharp.bytes, 17 * 68 * 52);
  EXPECT_GT(wide.bytes, 17 * 264 * 248 + 16 * 100 * 200);
  EXPECT_GT(wide.blur_steps, 64 * 48 * 3.14 * 100 * 100);
}

TEST_F(FlatFlame, AZoomGetsANoteAndItsWorkHasLimits) {
  folder.write("a.flame", flame_text(R"(zoom="2")", R"(swirl="1")"));
  EXPECT_THAT(call("a.flame --spp 1 -o a.png").err, testing::HasSubstr("16 times the points"));
  folder.write("a.flame", flame_text(R"(zoom="20")", R"(swirl="1")"));
  EXPECT_THAT(refuse("a.flame -o a.png"), testing::HasSubstr("limit on points for each pixel"));
  folder.write("a.flame", flame_text(R"(estimator_radius="100" supersample="16")", R"(swirl="1")"));
  EXPECT_THAT(refuse("a.flame -o a.png"), testing::HasSubstr("limit on a flame's 'estimator_radius'"));
}

TEST_F(FlatFlame, ALackingVariationIsNamedByTheListAndByARender) {
  folder.write("a.flame", flame_text("", R"(wobble="1" wobble_size="2" crinkle="0.5" idle="0")") +
                              flame_text(R"(name="b")", R"(swirl="1")"));
  EXPECT_THAT(succeed("ifs list a.flame --json"),
              testing::HasSubstr("Frond lacks the variations crinkle, wobble\""));
  EXPECT_THAT(refuse("a.flame --name a"), testing::HasSubstr("crinkle, wobble"));
  succeed("a.flame --spp 1 -o b.png");
  succeed("ifs sheet a.flame --spp 1 --resolution 32x24");
  EXPECT_THAT(succeed("info a.flame --json"), testing::HasSubstr(R"("name": "b")"));
  EXPECT_THAT(refuse("a.flame --set camera.fov=30"), testing::HasSubstr("no effect on a flat flame"));
}

}  // namespace frond::test::flam3_test
