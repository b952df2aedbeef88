// Whole scenes: against the references that other programs made, and the examples.
#include <gmock/gmock.h>

#include <cmath>
#include <regex>

#include "renderer/image/decoder.h"
#include "renderer/image/image_file.h"
#include "renderer/tools/job/plan.h"
#include "tests/renderer/cli/session.h"
#include "tests/renderer/pictures.h"

namespace frond::test::pictures_test {

namespace fs = std::filesystem;

std::vector<fs::path> scenes_in(const char* folder, const std::string& prefix = "") {
  std::vector<fs::path> scenes;
  for (const fs::path& file : fs::recursive_directory_iterator(source_path(folder))) {
    if (file.extension() == ".yaml" && file.filename().string().starts_with(prefix)) scenes.push_back(file);
  }
  EXPECT_FALSE(scenes.empty()) << folder;
  return scenes;
}

double mean_of(const Raster& image) { return mean_color(image).dot(Vec3(1)) / 3; }

class SlowScenes : public CliSession {
 protected:
  // Ours, then the reference. Fewer samples than a scene asks for only make it harder to agree.
  static std::pair<Raster, Raster> both_images(fs::path scene) {
    const Finished done = call({scene.string(), "--spp", "128", "-o", "out.exr", "-q"});
    EXPECT_EQ(done.status, 0) << done.err;
    return {read_raster("out.exr"), read_raster(scene.replace_extension(".exr"))};
  }
};

TEST_F(SlowScenes, PathTracingAgreesWithCycles) {
  for (const fs::path& scene : scenes_in("tests/conformance", "path-")) {
    const auto [ours, reference] = both_images(scene);
    ASSERT_EQ(ours.pixels.size(), reference.pixels.size());
    EXPECT_NEAR(mean_of(ours) / mean_of(reference), 1, 0.005) << scene;
    EXPECT_LE(block_difference(ours, reference, 8) / mean_of(reference), 0.01) << scene;
  }
}

TEST_F(SlowScenes, GlassGlowAndMistAgreeWithCycles) {
  for (const fs::path& scene : scenes_in("tests/conformance", "light-")) {
    const auto [ours, reference] = both_images(scene);
    ASSERT_EQ(ours.pixels.size(), reference.pixels.size());
    EXPECT_NEAR(mean_of(ours) / mean_of(reference), 1, 0.01) << scene;
    EXPECT_LE(block_difference(ours, reference, 8) / mean_of(reference), 0.02) << scene;
  }
}

// The root mean square of the errors in blocks of 4x4 pixels. One that is brighter than the mean is judged
// against itself.
double caustic_error(const Raster& image, const Raster& reference) {
  const Rect blocks{0, 0, image.width / 4, image.height / 4};
  const double mean = mean_of(reference);
  double squares = 0;
  for_each_pixel(blocks, [&](int column, int row) {
    double found = 0, wanted = 0;
    for_each_pixel(Rect{4 * column, 4 * row, 4, 4}, [&](int x, int y) {
      found += image.at(x, y).y / 16;
      wanted += reference.at(x, y).y / 16;
    });
    squares += std::pow((found - wanted) / std::max(wanted, mean), 2);
  });
  return std::sqrt(squares / static_cast<double>(blocks.area()));
}

TEST_F(SlowScenes, CausticsAgreeWithALightTracerAtTheDefaultSamples) {
  for (fs::path scene : scenes_in("tests/conformance", "caustic-")) {
    ASSERT_EQ(call({scene.string(), "-o", "out.exr", "-q"}).status, 0);
    Raster ours = read_raster("out.exr");
    const Raster reference = read_raster(scene.replace_extension(".exr"));
    ASSERT_EQ(ours.pixels.size(), reference.pixels.size());
    // The reference has only the bare floor.
    ImageDecoder decoder(scene);
    const auto alpha = static_cast<int>(std::ranges::find(decoder.header().channels, "A") -
                                        decoder.header().channels.begin());
    decoder.read_rows(alpha, alpha + 1, [&](int y, std::span<const float> row) {
      for (size_t x = 0; x < row.size(); ++x) ours.pixels[static_cast<size_t>(y) * row.size() + x] *= row[x];
    });
    EXPECT_NEAR(mean_of(ours) / mean_of(reference), 1, 0.015) << scene;
    EXPECT_LE(caustic_error(ours, reference), 0.05) << scene;
  }
}

class SlowCausticRuns : public CliSession {
 protected:
  SlowCausticRuns() { fs::copy(source_path("tests/data/before-caustics"), "."); }
};

TEST_F(SlowCausticRuns, ThreadsCropsShardsAndResumesAllGiveOnePicture) {
  // Large enough for several passes of light paths.
  for (const std::string more :
       {"--spp 20 --set mist.density=0.2 --set mist.top=1 ", "--spp 48 --set image.noise=0.05 "}) {
    const std::string scene = "ball.yaml --resolution 96x64 --set objects.0.material.dispersion=30 " + more;
    fs::remove("c");
    succeed(scene + "-o whole.exr -t 1");
    succeed(std::regex_replace(scene, std::regex("--spp \\d+"), "--spp 3") + "-o early.exr --checkpoint c");
    succeed(scene + "-o resumed.exr --checkpoint c --resume -t 3");
    for (const char* part : {"--shard 1/2 -o s1.exr", "--shard 2/2 -o s2.exr", "--crop 0,0,41,64 -o c1.exr",
                             "--crop 41,0,55,64 -o c2.exr"})
      succeed(scene + part);
    succeed("merge s1.exr s2.exr -o shards.exr");
    succeed("merge c2.exr c1.exr -o crops.exr");
    for (const char* file : {"resumed.exr", "shards.exr", "crops.exr"})
      EXPECT_TRUE(pixels(file) == pixels("whole.exr")) << more << file;
  }
}

TEST_F(SlowCausticRuns, InfoCountsTheirMemory) {
  EXPECT_THAT(call("info ball.yaml").out, testing::HasSubstr("caustics: up to"));
  EXPECT_THAT(call("info ball.yaml --set image.caustics=false").out,
              testing::Not(testing::HasSubstr("caustics")));
}

TEST_F(SlowCausticRuns, ACheckpointFromBeforeCausticsGoesOnWithTheLightThatItBeganWith) {
  const Raster released = read_raster("ball-256.exr");
  EXPECT_THAT(refuse("ball.yaml --set image.caustics=true --checkpoint ball.checkpoint --resume -o a.exr"),
              testing::HasSubstr("another scene"));
  for (const char* samples : {"16", "256"}) {
    const Finished done =
        call(std::string("ball.yaml --checkpoint ball.checkpoint --resume -o resumed.exr --spp ") + samples);
    EXPECT_THAT(done.err, testing::HasSubstr("goes on without them"));
  }
  EXPECT_LT(block_difference(read_raster("resumed.exr"), released, 2), 0.01);
  succeed("ball.yaml --spp 256 -o fresh.exr");
  EXPECT_GT(block_difference(read_raster("fresh.exr"), released, 2), 0.05);
}

TEST_F(SlowScenes, ClassicShadingAgreesWithBruteForce) {
  for (const fs::path& scene : scenes_in("tests/conformance", "classic-")) {
    const auto [ours, reference] = both_images(scene);
    ASSERT_EQ(ours.pixels.size(), reference.pixels.size());
    double off = 0;
    for (size_t i = 0; i < ours.pixels.size(); ++i) {
      off += ours.pixels[i].equalWithAbsError(reference.pixels[i], 0.004f) ? 0 : 1;
    }
    EXPECT_LE(off / static_cast<double>(ours.pixels.size()), 0.002) << scene;
  }
}

TEST_F(SlowScenes, EveryExampleRendersAtASmallSize) {
  for (const fs::path& scene : scenes_in("examples")) {
    SCOPED_TRACE(scene);
    const fs::path output = scene.stem() / "out.exr";
    fs::create_directories(output.parent_path());
    const Finished done =
        call({scene.string(), "--resolution", "64x36", "--spp", "4", "--poster", "-o", output.string()});
    ASSERT_EQ(done.status, 0) << done.err;
    for (const Frame& frame : plan_job({.input = {scene}, .outputs = {output}, .poster = true}).frames) {
      const Raster image = read_raster(frame.outputs.front());
      const auto [darkest, brightest] =
          std::minmax_element(image.pixels.begin(), image.pixels.end(),
                              [](const Color& a, const Color& b) { return luminance(a) < luminance(b); });
      EXPECT_TRUE(std::isfinite(mean_of(image)));
      EXPECT_GE(luminance(*darkest), 0);
      EXPECT_GT(luminance(*brightest), luminance(*darkest) + 0.02) << "the picture is blank";
    }
  }
}

}  // namespace frond::test::pictures_test
