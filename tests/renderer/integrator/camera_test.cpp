// What cameras see, and what the sky and the ground look like through them.
#include <gtest/gtest.h>

#include "renderer/integrator/world_parts.h"
#include "tests/renderer/pictures.h"

namespace frond::test::camera_test {

constexpr const char* kBall = R"(
image: {width: 64, height: 64, samples: 16, filter: box, layers: [albedo, normal, depth]}
camera: {position: [0, 0, 10], look_at: [0, 0, 0], fov: 30}
background: transparent
lights: []
objects: [{ifs: octahedron, depth: 0, generator: {radius: 1}, material: {color: [0.2, 0.4, 0.6]}}]
)";

std::vector<Sample> ball(const std::vector<std::string>& overrides = {}) {
  return mean_samples(*build_world(compile_scene(scene_from(kBall, overrides))));
}

struct Blot {
  double area = 0;
  Vec2 center{0};  // from the middle of the picture, with y up
  int blurred = 0;
};

Blot blot_of(const std::vector<Sample>& pixels) {
  Blot blot;
  for (int y = 0; y < 64; ++y) {
    for (int x = 0; x < 64; ++x) {
      const double alpha = pixels[static_cast<size_t>(y) * 64 + static_cast<size_t>(x)].alpha;
      blot.area += alpha;
      blot.center += Vec2(x - 31.5, 31.5 - y) * alpha;
      blot.blurred += alpha > 0.01 && alpha < 0.99 ? 1 : 0;
    }
  }
  blot.center /= blot.area;
  return blot;
}

TEST(Camera, AlphaCoversTheDiscOfASphereAndTheLayersDescribeIt) {
  const std::vector<Sample> pixels = ball();
  const double radius = 32 * std::tan(std::asin(0.1)) / std::tan(radians(15));
  EXPECT_NEAR(blot_of(pixels).area, kPi * radius * radius, 2);
  const Sample& middle = pixels[32 * 64 + 32];
  EXPECT_NEAR(middle.depth, 9, 0.01);
  EXPECT_GT(middle.normal.z, 0.99);
  EXPECT_NEAR(middle.albedo.z, 0.6, 1e-5);
}

TEST(Camera, ALensBlursOnlyWhatIsOutOfFocus) {
  const Blot sharp = blot_of(ball());
  const Blot blurred = blot_of(ball({"camera.aperture=0.3", "camera.focus=5"}));
  EXPECT_LT(blot_of(ball({"camera.aperture=0.3"})).blurred, 1.2 * sharp.blurred);
  EXPECT_GT(blurred.blurred, 4 * sharp.blurred);
  EXPECT_NEAR(blurred.area / sharp.area, 1, 0.02);
}

TEST(Camera, AnObliqueViewSendsEachAxisAlongItsAngle) {
  const Blot blot =
      blot_of(ball({"camera={type: oblique, angles: [10, 100, 215], look_at: [0, 0, 0], height: 16}",
                    "objects.0.generator.center=[1, 2, 3]"}));
  const auto along = [](double angle) { return Vec2(std::cos(radians(angle)), std::sin(radians(angle))); };
  EXPECT_LT((blot.center - (along(10) + along(100) * 2 + along(215) * 3) * 4).length(), 0.1);
}

TEST(Camera, AddressesPickTheirColours) {
  const std::vector<Sample> pixels = ball(
      {"camera={type: orthographic, position: [0.5, 0.5, 5], look_at: [0.5, 0.5, 0], height: 1}",
       "objects=[{ifs: {maps: [{scale: 0.5, translate: [0, 0.25]}, {scale: 0.5, translate: [0.5, 0.25]}]}}]",
       "objects.0.material.color={by: address, length: 2, palette: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]}"});
  for (size_t quarter = 0; quarter < 4; ++quarter) {
    const Color& albedo = pixels[size_t{32} * 64 + 16 * quarter + 8].albedo;
    EXPECT_NEAR(albedo.normalized()[static_cast<int>(quarter % 3)], 1, 1e-5) << quarter;
  }
}

TEST(SlowCamera, TenBillionTimesCloserToTheApexThePictureIsTheSame) {
  const auto seen_from = [](double distance) {
    Scene scene = scene_from(R"(
image: {width: 64, height: 64, samples: 16, bounces: 1}
camera: {position: [1, 1, 1], fov: 30}
lights: [{type: sun, azimuth: -20, elevation: 50}, {type: ambient, intensity: 0.2}]
objects: [{ifs: sierpinski-tetrahedron, material: {color: [0.8, 0.4, 0.2]}}])");
    scene.camera.position = Vec3(0, 1, 0) + Vec3(1.3, -0.1, 2.3) * distance;
    scene.camera.look_at = Vec3(0, 1 - 0.5 * distance, 0);
    const CompiledScene compiled = compile_scene(scene);
    EXPECT_LT(compiled.models[0]->bytes, 300e6);
    return picture_of(*build_world(compiled));
  };
  const Raster near = seen_from(0x1p-6);
  EXPECT_LT(block_difference(near, seen_from(0x1p-40), 4), 0.005);
  EXPECT_GT(block_difference(near, seen_from(0x1.8p-6), 4), 0.02) << "the test is blind";
}

TEST(Sky, CloudsHaveNoSeamAndFollowTheirCoverAndSeed) {
  const auto ring = [](const std::string& clouds) {
    const World world = make_world(compile_scene(scene_from(kBall, {"sky={clouds: " + clouds + "}"})));
    std::vector<float> reds;
    reds.reserve(36001);
    for (int i = 0; i <= 36000; ++i) {
      reds.push_back(sky_at(world.environment, Vec3f(rotation({0, 1, 0}, i / 100.0) * Vec3(0.8, 0.6, 0))).x);
    }
    return reds;
  };
  const std::vector<float> clear = ring("none");
  const auto covered = [&](const std::vector<float>& reds) {
    return static_cast<double>(
               std::ranges::count_if(reds, [&](float red) { return red > clear[0] + 0.1f; })) /
           36001;
  };
  const std::vector<float> some = ring("{cover: 0.4}");
  for (size_t i = 1; i < some.size(); ++i) ASSERT_NEAR(some[i], some[i - 1], 0.03) << i;
  EXPECT_NEAR(covered(some), 0.4, 0.25);
  EXPECT_GT(covered(ring("{cover: 0.9}")), covered(some) + 0.2);
  EXPECT_NE(ring("{cover: 0.4, seed: 1}"), some);
}

}  // namespace frond::test::camera_test
