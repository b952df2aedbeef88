// Whole scenes: against the references that other programs made, and the examples.
#include <gmock/gmock.h>

#include <cmath>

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
        call({scene.string(), "--resolution", "64x36", "--spp", "4", "-o", output.string()});
    ASSERT_EQ(done.status, 0) << done.err;
    for (const Frame& frame : plan_job({.input = {scene}, .outputs = {output}}).frames) {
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
