// With the real library, which `scripts/setup denoise` installs. "Slow" also keeps it from the sanitizers.
#include "renderer/image/denoise.h"

#include <gmock/gmock.h>

#include "renderer/image/decoder.h"
#include "renderer/image/image_file.h"
#include "renderer/image/oidn.h"
#include "tests/renderer/cli/session.h"
#include "tests/renderer/films.h"
#include "tests/support/services.h"
#include "tests/support/studio.h"

namespace frond::test::denoise_test {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

// As any program would read them, by their names.
std::vector<float> layer_of(const std::string& file, const std::string& prefix = "") {
  ImageDecoder decoder(file);
  const std::vector<std::string> names = decoder.header().channels;
  std::vector<float> values;
  for (const char* channel : {"R", "G", "B"}) {
    const auto place = static_cast<int>(std::ranges::find(names, prefix + channel) - names.begin());
    if (place == std::ssize(names)) return {};
    decoder.read_rows(place, place + 1, [&](int, std::span<const float> row) {
      values.insert(values.end(), row.begin(), row.end());
    });
  }
  return values;
}

double squared_error(const std::vector<float>& values, const std::vector<float>& truth) {
  double sum = 0;
  for (size_t i = 0; i < truth.size(); ++i) sum += std::pow(values.at(i) - truth[i], 2);
  return sum;
}

class SlowDenoiser : public CliSession {
 protected:
  void SetUp() override {
    if (const std::string refusal = refusal_of(check_denoiser); refusal != "accepted") {
      ASSERT_EQ(std::getenv("FROND_TEST_DENOISER"), nullptr) << refusal;
      GTEST_SKIP() << refusal;
    }
  }
};

TEST_F(SlowDenoiser, BringsThePictureNearerToAConvergedOneAndKeepsTheRawColour) {
  folder.write("a.yaml",
               "image: {width: 96, height: 72, samples: 2}\nlights: [{type: ambient}]\nground: {}\n"
               "objects: [{ifs: menger, depth: 1, primitive: cube}]\n");
  succeed("a.yaml -o truth.exr --spp 256 --seed 9");
  succeed("a.yaml -o raw.exr");
  succeed("a.yaml -o clean.exr -o clean.png --denoise");
  EXPECT_TRUE(layer_of("raw.exr", "noisy.").empty());
  EXPECT_TRUE(layer_of("clean.exr", "noisy.") == layer_of("raw.exr"));
  const std::vector<float> truth = layer_of("truth.exr");
  EXPECT_LT(squared_error(layer_of("clean.exr"), truth), squared_error(layer_of("raw.exr"), truth) / 2);
  EXPECT_TRUE(read_picture("clean.png").pixels == read_picture("clean.exr").pixels);
}

TEST_F(SlowDenoiser, ThreadsResumesShardsAndCropsAllGiveOnePicture) {
  const std::string scene = "scene.yaml --set image.denoise=true --set background=transparent ";
  succeed(scene + "-o whole.exr -t 1");
  succeed(scene + "-o early.exr --checkpoint c --spp 3");
  succeed(scene + "-o resumed.exr --checkpoint c --resume -t 3");
  for (const char* part : {"--shard 1/2 -o s1.exr", "--shard 2/2 -o s2.exr", "--crop 0,0,20,36 -o c1.exr",
                           "--crop 20,0,30,36 -o c2.exr"}) {
    succeed(scene + part);
  }
  succeed("merge s1.exr s2.exr -o shards.exr");
  succeed("merge c2.exr c1.exr -o crops.exr");
  for (const char* file : {"resumed.exr", "shards.exr", "crops.exr"}) {
    EXPECT_TRUE(layer_of(file) == layer_of("whole.exr")) << file;
    EXPECT_TRUE(layer_of(file, "noisy.") == layer_of("whole.exr", "noisy.")) << file;
  }
  EXPECT_EQ(read_raster("whole.exr").at(0, 0), Color(0)) << "where it is clear";
}

std::string fault_path(const std::string& name) {
  return (source_path("tests/faults") / (name + ".yaml")).string();
}

TEST_F(SlowDenoiser, KeepsThePatternBehindAPane) {
  const std::string scene = fault_path("denoise-behind-glass");
  ASSERT_EQ(call({scene, "-o", "clean.exr"}).status, 0);
  ASSERT_EQ(call({scene, "-o", "truth.exr", "--spp", "128", "--set", "image.denoise=false"}).status, 0);
  const Raster clean = read_raster("clean.exr"), truth = read_raster("truth.exr");
  // The correlation of the steps from pixel to pixel, on the half that is under the pane.
  double both = 0, ours = 0, theirs = 0;
  for_each_pixel(Rect{64, 0, 54, 90}, [&](int x, int y) {
    const double a = clean.at(x + 2, y).y - clean.at(x, y).y, b = truth.at(x + 2, y).y - truth.at(x, y).y;
    both += a * b;
    ours += a * a;
    theirs += b * b;
  });
  EXPECT_GT(both / std::sqrt(ours * theirs), 0.93);
}

TEST_F(SlowDenoiser, KeepsColourInStepWithAlphaAndGreyGrey) {
  ASSERT_EQ(call({fault_path("denoise-alpha"), "-o", "clean.exr"}).status, 0);
  const Raster clean = read_raster("clean.exr");
  const Film film = read_part("clean.exr").film;
  int on_rim = 0;
  for_each_pixel(film.layout().window, [&](int x, int y) {
    const Color& color = clean.at(x, y);
    const float alpha = film.channels_at(x, y)[3];
    ASSERT_TRUE(color.equalWithAbsError(Color(color.y), 1e-5f)) << color;
    if (alpha < 0.1f || alpha > 0.9f) return;
    ++on_rim;
    ASSERT_NEAR(color.y / alpha, 0.5, 0.03);
  });
  EXPECT_GT(on_rim, 100);
}

TEST_F(SlowDenoiser, KeepsACaustic) {
  const std::string scene = source_path("tests/conformance/caustic-ball.yaml").string();
  ASSERT_EQ(call({scene, "-o", "clean.exr", "--spp", "4", "--denoise"}).status, 0);
  // The reference shows only the floor, so its peak is the caustic's and no highlight.
  const Raster clean = read_raster("clean.exr");
  const Raster truth = read_raster(source_path("tests/conformance/caustic-ball.exr"));
  const auto peak = static_cast<size_t>(
      std::ranges::max_element(truth.pixels, {}, [](const Color& c) { return c.y; }) - truth.pixels.begin());
  EXPECT_GT(truth.pixels[peak].y, 1);
  EXPECT_NEAR(clean.pixels[peak].y / truth.pixels[peak].y, 1, 0.15);
}

TEST_F(SlowDenoiser, CanBeAskedForLaterOnlyIfTheGuidesWereKept) {
  succeed("scene.yaml -o direct.exr --denoise");
  succeed("scene.yaml -o guided.exr --set image.layers=[albedo,normal] --checkpoint guided");
  succeed("merge guided.exr --denoise -o merged.exr");
  succeed("scene.yaml -o resumed.exr --denoise --checkpoint guided --resume");
  EXPECT_TRUE(layer_of("merged.exr") == layer_of("direct.exr"));
  EXPECT_TRUE(layer_of("resumed.exr") == layer_of("direct.exr"));

  succeed("scene.yaml -o plain.exr --checkpoint plain");
  EXPECT_THAT(refuse("merge plain.exr --denoise -o a.png"), HasSubstr("albedo"));
  EXPECT_THAT(refuse("scene.yaml --denoise --checkpoint plain --resume"), HasSubstr("albedo"));
}

TEST_F(SlowDenoiser, TilesLeaveNoSeam) {
  FilmLayout layout = full_layout(420, 380);
  layout.window = {7, 3, 400, 370};
  Film whole = noisy_film(layout, 1);
  Film tiled = whole;
  EXPECT_FALSE(denoise(tiled, [](double) { return false; }));
  EXPECT_FALSE(tiled.is_denoised());
  double done = 0;
  ASSERT_TRUE(denoise(whole));
  ASSERT_TRUE(denoise(tiled, [&](double share) { return done = share, true; }, 144));
  EXPECT_NEAR(done, 8.0 / 9, 1e-9);
  for (int y = 3; y < 373; ++y) {
    for (size_t x = 0; x < 400; ++x) {
      ASSERT_LT((tiled.denoised_row(y)[x] - whole.denoised_row(y)[x]).length(), 1e-4) << x << ',' << y;
    }
  }
}

TEST_F(SlowDenoiser, WorksInTheGalleryAndOnASheetOfCodes) {
  const Studio studio;
  studio.scene("a.yaml", tiny_scene());
  ASSERT_EQ(studio.night().status, 0);
  ASSERT_EQ(studio.night({"--denoise"}).status, 0);
  EXPECT_EQ(studio.statuses().at("a"), "changed");
  EXPECT_FALSE(layer_of(studio / "gallery" / studio.report_of("a").images.at(0).exr, "noisy.").empty());
  ASSERT_EQ(studio.night({"--denoise"}).status, 0);
  EXPECT_EQ(studio.statuses().at("a"), "same");

  folder.write("a.ifs", "a { .5 0 0 .5 0 0 1  .5 0 0 .5 1 0 1  .5 0 0 .5 0 1 1 }");
  succeed("ifs sheet a.ifs --resolution 32x32 --spp 1 -o raw.png");
  succeed("ifs sheet a.ifs --resolution 32x32 --spp 1 -o clean.png --denoise");
  EXPECT_FALSE(read_picture("raw.png").pixels == read_picture("clean.png").pixels);
}

TEST_F(SlowDenoiser, WorksInTheViewer) {
  VirtualDisplay display;
  Process viewer(display.on_display(
      render_command({"view", "scene.yaml", "--resolution", "320x240", "--denoise"}, folder.path())));
  ASSERT_TRUE(eventually([&] {
    return !display.xdotool({"search", "--name", "8 of 8 samples, denoised"}).empty();
  })) << viewer.err();
  display.xdotool({"mousemove", "320", "240", "key", "s", "q"});
  ASSERT_EQ(viewer.wait(kPatience).status, 0);
  const std::vector<float> noisy = layer_of("scene-view-001.exr", "noisy.");
  ASSERT_FALSE(noisy.empty());
  EXPECT_FALSE(layer_of("scene-view-001.exr") == noisy);
}

// A file that is no library stands first in the search, whatever this machine has.
TEST(MissingDenoiser, IsRefusedBeforeAnyWorkWithTheWayToGetIt) {
  const Studio studio;
  studio.scene("a.yaml", tiny_scene());
  studio.write("oidn/lib/libOpenImageDenoise.so.2", "");
  const auto run = [&](const std::string& line) {
    Invocation command = render_command(words_of(line), studio.path());
    command.environment = {{"FROND_OIDN", studio / "oidn"}};
    return run_command(command, kPatience);
  };
  ASSERT_EQ(run("scenes/a.yaml --denoise --shard 1/2").status, 0);
  ASSERT_EQ(run("scenes/a.yaml --denoise --shard 2/2").status, 0);
  for (const char* line :
       {"scenes/a.yaml --denoise", "scenes/a.yaml --denoise --slurm 2", "ifs sheet --denoise",
        "view scenes/a.yaml --denoise", "nightly scenes --out gallery --denoise",
        "merge a-shard-1-of-2.exr a-shard-2-of-2.exr -o a.png"}) {
    const Finished done = run(line);
    EXPECT_EQ(done.status, 2) << line;
    EXPECT_THAT(done.err, AllOf(HasSubstr("scripts/setup denoise"), Not(HasSubstr("rendering")))) << line;
  }
  const Finished checked = run("check scenes/a.yaml --denoise");
  EXPECT_EQ(checked.status, 0);
  EXPECT_THAT(checked.err, HasSubstr("note: denoising needs"));
}

}  // namespace frond::test::denoise_test
