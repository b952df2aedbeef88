#include "tests/renderer/pictures.h"

#include <tbb/parallel_for.h>

#include "renderer/film/layout.h"
#include "scene/yaml/load.h"

namespace frond::test {
namespace {

Vec3 mean_in(const Raster& picture, const Rect& rect) {
  Vec3 sum(0);
  for_each_pixel(rect, [&](int x, int y) { sum += Vec3(picture.at(x, y)); });
  return sum / static_cast<double>(rect.area());
}

}  // namespace

Scene scene_from(const std::string& yaml, const std::vector<std::string>& overrides) {
  return parse_scene(yaml, "test.yaml", {}, overrides);
}

std::vector<Sample> mean_samples(const World& world) {
  const ImageSettings& image = compiled_of(world).scene.image;
  std::vector<Sample> means(static_cast<size_t>(image.width * image.height), Sample{.alpha = 0});
  const float weight = 1 / static_cast<float>(image.samples);
  const int step = samples_per_pass(world) > 0 ? samples_per_pass(world) : image.samples;
  for (int first = 0; first < image.samples; first += step) {
    tbb::parallel_for(0, image.width * image.height, [&](int index) {
      std::vector<Sample> samples(static_cast<size_t>(std::min(step, image.samples - first)));
      sample_pixels(world, std::array{PixelRun{index % image.width, index / image.width, first, samples}});
      Sample& mean = means[static_cast<size_t>(index)];
      for (const Sample& sample : samples) {
        mean.radiance += sample.radiance * weight;
        mean.alpha += sample.alpha * weight;
        mean.albedo += sample.albedo * weight;
        mean.normal += sample.normal * weight;
        mean.depth += sample.depth * weight;
      }
    });
  }
  return means;
}

Raster picture_of(const World& world) {
  const ImageSettings& image = compiled_of(world).scene.image;
  Raster picture{image.width, image.height};
  for (const Sample& mean : mean_samples(world)) picture.pixels.push_back(mean.radiance);
  return picture;
}

Raster picture_of(const Scene& scene) { return picture_of(*build_world(compile_scene(scene))); }

double on_the_ground(const std::vector<std::string>& overrides) {
  constexpr const char* kScene = R"(
image: {width: 1, height: 1, samples: 4096, filter: none, bounces: 0}
camera: {position: [0, 2, 0], look_at: [0, 0, 0], up: [0, 0, -1]}
ground: {height: 0, material: {color: [0.5, 0.5, 0.5]}}
lights: []
objects:
  - {ifs: sierpinski-tetrahedron, depth: 0, generator: {center: [0, -9, 0], radius: 1}, material: {color: [0, 0, 0]}}
)";
  return mean_color(picture_of(scene_from(kScene, overrides))).y;
}

Vec3 mean_color(const Raster& picture) { return mean_in(picture, {0, 0, picture.width, picture.height}); }

double block_difference(const Raster& a, const Raster& b, int side) {
  const Rect blocks{0, 0, a.width / side, a.height / side};
  double squares = 0;
  for_each_pixel(blocks, [&](int x, int y) {
    const Rect block{side * x, side * y, side, side};
    squares += (mean_in(a, block) - mean_in(b, block)).length2() / 3;
  });
  return std::sqrt(squares / static_cast<double>(blocks.area()));
}

}  // namespace frond::test
