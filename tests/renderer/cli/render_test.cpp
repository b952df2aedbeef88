#include <gmock/gmock.h>

#include "renderer/cli/options.h"
#include "renderer/image/image_file.h"
#include "tests/renderer/cli/session.h"
#include "tests/renderer/films.h"

namespace frond::test::render_test {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

class Rendering : public CliSession {};

TEST_F(Rendering, OutputsComeFromTheOptionThenTheSceneThenItsName) {
  folder.write("in/a.yaml", folder.read("scene.yaml"));
  folder.write("in/b.yaml", folder.read("scene.yaml") + "output: [named.png]\n");
  succeed("in/a.yaml");
  succeed("in/b.yaml");
  succeed("-o given.jpg in/b.yaml -o given.exr");
  EXPECT_THAT(folder.files(), ElementsAre("a.exr", "a.png", "given.exr", "given.jpg", "in/a.yaml",
                                          "in/b.yaml", "in/named.png", "scene.yaml"));
}

TEST_F(Rendering, OptionsOverrideTheSceneAndAreRecorded) {
  succeed("scene.yaml --spp 3 --set image.samples=5 --resolution 20x10 --seed 7 --set lights.0.orbit=75");
  const Part part = read_part("scene.exr");
  EXPECT_EQ(part.film.layout().window, (Rect{0, 0, 20, 10}));
  EXPECT_EQ(part.record.samples, 3);
  EXPECT_EQ(part.record.scene, folder.read("scene.yaml"));
  EXPECT_EQ(
      part.record.overrides,
      "image.samples=5\nlights.0.orbit=75\nimage.samples=3\nimage.width=20\nimage.height=10\nimage.seed=7");
  EXPECT_EQ(succeed("--version"), "Frond " + part.record.version + "\n");
}

TEST_F(Rendering, AValueInBracketsStaysOneValue) {
  succeed("scene.yaml --set background=[0.25,0.5,1] --set camera.look_at=[0,50,0] -o [a,b].exr");
  EXPECT_EQ(read_raster("[a,b].exr").at(0, 0), Color(0.25f, 0.5f, 1));
}

TEST_F(Rendering, ThreadsChangeNothingAndTheSeedChangesTheNoise) {
  succeed("scene.yaml -t 1 -o 1.exr");
  succeed("scene.yaml -t 7 -o 7.exr");
  succeed("scene.yaml --seed 1 -o seed.exr");
  EXPECT_EQ(pixels("1.exr"), pixels("7.exr"));
  EXPECT_NE(pixels("1.exr"), pixels("seed.exr"));
}

TEST_F(Rendering, ShardsAndCropsHaveThePixelsOfAPlainRun) {
  for (const std::string extras : {"",
                                   " --spp 48 --set image.noise=0.05 --set background=transparent"
                                   " --set image.layers=[albedo,normal,depth] --set image.exposure=1"}) {
    succeed("scene.yaml" + extras);
    for (const char* shard : {"1/3", "2/3", "3/3"}) succeed("scene.yaml" + extras + " --shard " + shard);
    succeed("merge scene-shard-3-of-3.exr scene-shard-1-of-3.exr scene-shard-2-of-3.exr -o m.exr -o m.png");
    EXPECT_EQ(pixels("m.exr"), pixels("scene.exr"));
    EXPECT_EQ(read_picture("m.png").pixels, read_picture("scene.png").pixels);

    const Rect crop{7, 5, 30, 21};
    succeed("scene.yaml --crop 7,5,30,21 -o c.exr -o c.png" + extras);
    EXPECT_EQ(read_part("c.exr").film.layout().window, crop);
    EXPECT_EQ(pixels("c.exr"), channels_of(read_part("scene.exr").film, crop));
    const Picture whole = read_picture("scene.png");
    const Picture part = read_picture("c.png");
    for_each_pixel(crop, [&](int x, int y) { ASSERT_EQ(part.at(x - crop.x, y - crop.y), whole.at(x, y)); });
  }
}

TEST_F(Rendering, MergeRefusesBadPartsByNameAndWritesNothing) {
  succeed("scene.yaml --shard 1/2 -o 1.exr");
  succeed("scene.yaml --shard 2/2 -o 2.exr");
  succeed("scene.yaml --shard 2/2 -o foreign.exr --set lights.0.orbit=5");
  succeed("scene.yaml --shard 2/2 -o early.exr --time-limit 1e-9");
  folder.write("cut.exr", folder.read("2.exr").substr(0, 3000));
  for (const std::string bad : {"foreign.exr", "early.exr", "cut.exr", "1.exr", "absent.exr", "scene.yaml"}) {
    EXPECT_THAT(refuse("merge 1.exr " + bad + " -o m.exr"), HasSubstr(bad));
  }
  EXPECT_THAT(refuse("merge 1.exr -o m.exr"), HasSubstr("missing shard 2/2"));
  EXPECT_THAT(refuse("merge 1.exr 2.exr -o 2.exr"), HasSubstr("also an input"));
  EXPECT_FALSE(std::filesystem::exists("m.exr"));
}

TEST_F(Rendering, ATransparentBackgroundAndTheLayersReachTheFiles) {
  succeed(
      "scene.yaml --set background=transparent --set ground=none --set image.layers=[albedo,normal,depth]"
      " --set objects.0.depth=0 --set image.filter=none --resolution 101x51 --set camera.position=[0,0,4]"
      " --set camera.look_at=[0,0,0]");
  const Film film = read_part("scene.exr").film;
  const std::vector<float> middle = channels_of(film, {50, 25, 1, 1});
  EXPECT_THAT(
      std::vector(middle.begin() + 3, middle.end()),
      testing::Pointwise(testing::FloatNear(1e-3f), std::vector<float>{1, 0.8f, 0.35f, 0.15f, 0, 0, 1, 3}));
  EXPECT_THAT(channels_of(film, {0, 0, 1, 1})[3], 0);
  EXPECT_EQ(read_picture("scene.png").at(0, 0)[3], 0);
  EXPECT_EQ(read_picture("scene.png").at(50, 25)[3], 255);
}

TEST_F(Rendering, ATimeLimitGivesAPlainRenderWithFewerSamples) {
  const Finished done = call("scene.yaml --spp 1e6 --time-limit 0.2s");
  EXPECT_EQ(done.status, 0);
  const int samples = read_part("scene.exr").record.samples;
  EXPECT_THAT(done.err, HasSubstr(std::to_string(samples) + " of 1000000 samples"));
  succeed("scene.yaml -o plain.exr --spp " + std::to_string(samples));
  EXPECT_EQ(pixels("scene.exr"), pixels("plain.exr"));
}

TEST_F(Rendering, ASweepGivesNumberedImagesAndASheet) {
  succeed("scene.yaml -o out.png -o out.exr --sweep lights.0.orbit=0:90:3 --sweep objects.0.depth=2,2,3");
  EXPECT_THAT(folder.files(), ElementsAre("out-001.exr", "out-001.png", "out-002.exr", "out-002.png",
                                          "out-003.exr", "out-003.png", "out-sheet.png", "scene.yaml"));
  succeed("scene.yaml -o second.exr --set lights.0.orbit=45 --set objects.0.depth=2");
  succeed("scene.yaml -o third.exr --set lights.0.orbit=90");
  EXPECT_EQ(pixels("out-002.exr"), pixels("second.exr"));
  EXPECT_EQ(pixels("out-003.exr"), pixels("third.exr"));
}

TEST_F(Rendering, ASweepMayRemoveAKeyThatAnotherFrameNeeds) {
  folder.write("s.yaml", R"(
image: {width: 8, height: 8, samples: 1}
objects: [{ifs: koch, method: random, points: 100}]
sweep: {objects.0.method: [random, deterministic], objects.0.points: [200, null]})");
  succeed("s.yaml -o s.exr");
  succeed("s.yaml -o plain.exr --set sweep=none --set objects.0.method=null --set objects.0.points=null");
  EXPECT_EQ(pixels("s-002.exr"), pixels("plain.exr"));
}

TEST_F(Rendering, ASweepInPiecesGivesTheSameSheet) {
  folder.write("s.yaml", folder.read("scene.yaml") + "sweep: {lights.0.orbit: [10, 20]}\n");
  succeed("s.yaml -o whole.png");
  succeed("s.yaml -o s.exr --frame 2 --checkpoint work.ckpt");
  EXPECT_THAT(refuse("s.yaml -o s.exr --sheet-only"), HasSubstr("s-001.exr"));
  succeed("s.yaml -o s.exr --frame 1");
  EXPECT_FALSE(std::filesystem::exists("s-sheet.png"));
  succeed("s.yaml -o s.exr --sheet-only");
  EXPECT_EQ(read_picture("s-sheet.png").pixels, read_picture("whole-sheet.png").pixels);
  EXPECT_TRUE(std::filesystem::exists("work-002.ckpt"));
  EXPECT_THAT(call("s.yaml -q --set lights.0.orbit=5").err,
              HasSubstr("note: the sweep replaces lights.0.orbit=5"));
}

TEST_F(Rendering, AFractintFileOrABuiltInNameNeedsNoScene) {
  folder.write("codes.IFS", "bad { 1 2 }\ntri { .5 0 0 .5 0 0 1  .5 0 0 .5 1 0 1  .5 0 0 .5 0 1 1 }\n");
  succeed("codes.IFS --name TRI --resolution 40x30 --spp 1");
  succeed("--name fern --resolution 40x30 --spp 1");
  EXPECT_NE(pixels("codes.exr"), pixels("fern.exr"));
  EXPECT_THAT(refuse("codes.IFS --name bad"), StartsWith("codes.IFS:1:"));
}

TEST_F(Rendering, ASkyImageIsReadAndABadOneIsPlaced) {
  write_picture("sky.png", filled_picture(8, 4, {255, 0, 0, 255}));
  folder.write("s.yaml", folder.read("scene.yaml") + "sky: {image: sky.png}\n");
  succeed("s.yaml --set camera.look_at=[0,50,0]");
  EXPECT_LT((read_raster("s.exr").at(0, 0) - Color(1, 0, 0)).length(), 1e-3);
  EXPECT_THAT(refuse("s.yaml -o sky.png"), HasSubstr("also an input"));
  folder.write("sky.png", "not a picture");
  EXPECT_THAT(refuse("s.yaml"), AllOf(StartsWith("s.yaml:17:"), HasSubstr("sky.png")));
  EXPECT_THAT(refuse("check s.yaml"), StartsWith("s.yaml:17:"));
}

TEST_F(Rendering, ALogGetsPlainLinesAndQuietGetsNone) {
  const Finished done = call("scene.yaml");
  EXPECT_EQ(done.out, "");
  EXPECT_EQ(done.err, "rendering 50x36 with 8 samples\nwrote scene.exr\nwrote scene.png\n");
  EXPECT_EQ(call("scene.yaml -q").err, "");
  EXPECT_THAT(
      call("scene.yaml -q --stats").err,
      AllOf(HasSubstr("samples      14400 "), HasSubstr("leaves       64\n"), HasSubstr("peak memory")));
}

TEST_F(Rendering, BadUsageIsRefusedWithItsCauseBeforeAnythingIsWritten) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"--spp 0", "--spp '0': expected a whole number"},
      {"--spp 2.5", "whole number"},
      {"--spp 1e9", "limit"},
      {"--spp 1 --spp 2", "--spp"},
      {"--spp", "--spp"},
      {"--sp 4", "did you mean '--spp'"},
      {"--seed -1", "--seed"},
      {"-t 0", "--threads"},
      {"--resolution 640", "WIDTHxHEIGHT"},
      {"--resolution 60000x60000", "limit on pixels"},
      {"--crop 40,0,11,5", "which is 50x36"},
      {"--crop 1,2,3", "X,Y,W,H"},
      {"--shard 0/4", "from 1 to 4"},
      {"--shard 5/4", "from 1 to 4"},
      {"--shard 1/4 -o a.png", ".exr"},
      {"--time-limit soon", "90s"},
      {"--resume", "--checkpoint"},
      {"--checkpoint-interval 5", "--checkpoint FILE"},
      {"--checkpoint scene.yaml --resume", "also an input"},
      {"--checkpoint a.exr -o a.exr", "twice"},
      {"--checkpoint no/c", "no folder"},
      {"-o a.exr -o a.gif", "a.gif"},
      {"-o a.exr -o no/a.png", "no folder"},
      {"-o a.png -o ./a.png", "twice"},
      {"-o a.jpg --set background=transparent", "transparent"},
      {"--set nonsense", "PATH=VALUE"},
      {"--name fern", ".ifs"},
      {"--frame 1", "no sweep"},
      {"--sheet-only", "sweep"},
      {"--sweep image.seed=1,2 --frame 3", "2 values"},
      {"--sweep image.seed=1,2 --sweep image.bounces=1,2,3", "in step"},
      {"--sweep image.bounces=1,2,-1", "bounces"},
      {"--sweep objects.0.ifs.maps.0.scale=0.5,100", "100"},
      {"other.yaml", "other.yaml"},
      {"check scene.yaml", "render check"}};
  for (const auto& [options, cause] : cases)
    EXPECT_THAT(refuse("scene.yaml " + options), HasSubstr(cause)) << options;
  EXPECT_THAT(refuse(""), HasSubstr("--help"));
  EXPECT_THAT(refuse("chek"), HasSubstr("did you mean 'check'"));
  EXPECT_THAT(refuse("chek scene.yaml"), HasSubstr("did you mean 'check'"));
  EXPECT_THAT(refuse("ifs"), HasSubstr("render ifs --help"));
  EXPECT_THAT(refuse("absent.yaml"), HasSubstr("absent.yaml"));
  EXPECT_THAT(folder.files(), ElementsAre("scene.yaml"));
}

TEST(Arguments, TimesAreReadAsPeopleWriteThem) {
  const std::vector<std::pair<std::string, double>> times{{"90", 90},     {"90s", 90},    {"1.5H", 5400},
                                                          {"5 min", 300}, {"2d", 172800}, {"1h30m", 5400},
                                                          {"250ms", 0.25}};
  for (const auto& [text, seconds] : times) EXPECT_DOUBLE_EQ(duration_argument(text), seconds) << text;
  for (const char* text : {"0", "0s", "-5s", "s", "1h30", "5x", "1,5s", "nan", "1:30"}) {
    EXPECT_THROW(duration_argument(text), InputError) << text;
  }
}

}  // namespace frond::test::render_test
