// Whole scenes: against the references that other programs made, and the examples.
#include <gmock/gmock.h>

#include <cmath>

#include "renderer/film/image_file.h"
#include "renderer/jobs/plan.h"
#include "tests/renderer/cli/session.h"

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

Vec3 mean_over(const Raster& image, const Rect& rect) {
  Vec3 sum(0);
  for_each_pixel(rect, [&](int x, int y) { sum += Vec3(image.at(x, y)); });
  return sum / static_cast<double>(rect.area());
}

double mean_of(const Raster& image) {
  return mean_over(image, {0, 0, image.width, image.height}).dot(Vec3(1)) / 3;
}

// The root mean square of the differences between the means of 8x8 blocks.
double block_difference(const Raster& a, const Raster& b) {
  const Rect blocks{0, 0, a.width / 8, a.height / 8};
  double squares = 0;
  for_each_pixel(blocks, [&](int x, int y) {
    const Rect block{8 * x, 8 * y, 8, 8};
    squares += (mean_over(a, block) - mean_over(b, block)).length2() / 3;
  });
  return std::sqrt(squares / static_cast<double>(blocks.area()));
}

class SlowScenes : public CliSession {
 protected:
  // Ours, then the reference.
  static std::pair<Raster, Raster> both_images(fs::path scene) {
    const Finished done = call({scene.string(), "-o", "out.exr", "-q"});
    EXPECT_EQ(done.status, 0) << done.err;
    return {read_raster("out.exr"), read_raster(scene.replace_extension(".exr"))};
  }
};

TEST_F(SlowScenes, PathTracingAgreesWithCycles) {
  for (const fs::path& scene : scenes_in("tests/conformance", "path-")) {
    const auto [ours, reference] = both_images(scene);
    ASSERT_EQ(ours.pixels.size(), reference.pixels.size());
    EXPECT_NEAR(mean_of(ours) / mean_of(reference), 1, 0.005) << scene;
    EXPECT_LE(block_difference(ours, reference) / mean_of(reference), 0.01) << scene;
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
