// Escape-time solids against their definition, which is worked out here one point at a time.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "renderer/geometry/aggregate.h"
#include "scene/base/random.h"
#include "tests/renderer/pictures.h"

namespace frond::test::escape_test {

using Round = std::function<Vec3(const Vec3& p, const Vec3& c)>;

Vec3 to_power(const Vec3& p, double n) {
  const double r = p.length(), theta = n * std::atan2(std::hypot(p.x, p.z), p.y),
               phi = n * std::atan2(p.z, p.x);
  return Vec3(std::sin(theta) * std::cos(phi), std::cos(theta), std::sin(theta) * std::sin(phi)) *
         std::pow(r, n);
}

Round bulb(double n) {
  return [n](const Vec3& p, const Vec3& c) { return to_power(p, n) + c; };
}

Round box(double scale) {
  return [scale](Vec3 p, const Vec3& c) {
    for (int axis = 0; axis < 3; ++axis) p[axis] = 2 * std::clamp(p[axis], -1.0, 1.0) - p[axis];
    return p * (scale / std::clamp(p.length2(), 0.25, 1.0)) + c;
  };
}

struct Definition {
  std::string escape;
  Round round;
  int iterations;
  double bailout;

  // Zero in the set. Elsewhere it grows with how soon and how far the orbit escapes.
  double shortfall(const Vec3& c) const {
    Vec3 p = c;
    for (int left = iterations; left > 0; --left) {
      p = round(p, c);
      if (p.length() > bailout) return left - bailout / p.length();
    }
    return 0;
  }

  // By a random search that closes in on the slowest orbit so far.
  bool has_point_near(const Vec3& center, double radius, Random& random) const {
    for (int start = 0; start < 100; ++start) {
      Vec3 best = center;
      double least = shortfall(center);
      for (double reach = radius; reach > 1e-4 * radius && least > 0; reach *= 0.97) {
        const Vec3 point =
            best + Vec3(random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)) * reach;
        if ((point - center).length() > radius || shortfall(point) >= least) continue;
        best = point;
        least = shortfall(point);
      }
      if (least == 0) return true;
    }
    return false;
  }
};

struct Tally {
  int hits = 0;
  int far_from_set = 0;
  int overstepped = 0;
};

// Of random rays from the camera. They are searched for the set from `reach` pixels before their ends.
Tally compare(const Definition& set, const std::vector<std::string>& overrides, int rays, double reach) {
  const CompiledScene compiled = compile_scene(scene_from(
      "image: {width: 320, height: 240}\nground: none\nobjects: [{escape: " + set.escape + "}]", overrides));
  const Aggregate aggregate = build_aggregate(compiled);
  const View& view = compiled.view;
  const double focus = (*compiled.scene.camera.look_at - view.eye).length();
  Random random(1);
  Tally tally;
  for (int i = 0; i < rays; ++i) {
    const Vec3 aside = view.right * random.uniform(-120, 120) + view.up * random.uniform(-120, 120);
    const Ray ray{view.eye, (view.forward + aside * view.pixel).normalized()};
    const std::optional<Intersection> found = intersect(aggregate, ray, kInfinity);
    const double pixel = view.pixel * (found ? found->distance : focus);
    const double end = found ? found->distance - pixel : focus + reach * pixel / 2;
    bool has_passed = false;
    for (double at = std::max(end - reach * pixel, 0.0); at < end; at += pixel / 2)
      has_passed = has_passed || set.shortfall(ray.at(at)) == 0;
    tally.overstepped += has_passed ? 1 : 0;
    if (!found) continue;
    ++tally.hits;
    tally.far_from_set += set.has_point_near(ray.at(found->distance), pixel, random) ? 0 : 1;
  }
  return tally;
}

std::vector<Definition> definitions() {
  const Round quaternion = [](const Vec3& p, const Vec3&) {
    return Vec3(p.x * p.x - p.y * p.y - p.z * p.z - 0.2, 2 * p.x * p.y + 0.75, 2 * p.x * p.z + 0.15);
  };
  const Round mirrors = [](Vec3 p, const Vec3&) {
    for (const Vec3& n : {Vec3(1, 1, 0), Vec3(1, 0, 1), Vec3(0, 1, 1)}) p -= n * std::min(p.dot(n), 0.0);
    return rotation({0, 0, 1}, 10) * p * 2 - Vec3(1);
  };
  return {
      {"{name: mandelbulb, iterations: 3}", bulb(8), 3, 2},
      {"{name: mandelbulb, iterations: 12}", bulb(8), 12, 2},
      {"{steps: [{power: 4.5}, add], iterations: 6}", bulb(4.5), 6, 4},
      {"{steps: [{power: 5}, add], julia: [0.4, 0.5, 0.1], iterations: 8}",
       [](const Vec3& p, const Vec3&) { return to_power(p, 5) + Vec3(0.4, 0.5, 0.1); }, 8, 4},
      {"{name: quaternion-julia, iterations: 10}", quaternion, 10, 4},
      {"{steps: [{box_fold: 1}, {sphere_fold: [0.5, 1]}, {scale: -1.5}, add], iterations: 12, bailout: 4}",
       box(-1.5), 12, 4},
      {"{name: mandelbox, iterations: 8}", box(2), 8, 16},
      {"{steps: [{mirror: [1, 1, 0]}, {mirror: [1, 0, 1]}, {mirror: [0, 1, 1]}, {scale: 2, rotate: 10, "
       "translate: [-1, -1, -1]}], iterations: 9, bailout: 3}",
       mirrors, 9, 3}};
}

TEST(SlowEscape, TheSurfaceIsWithinAPixelOfTheSet) {
  for (const Definition& set : definitions()) {
    const Tally tally = compare(set, {}, 1000, 300);
    EXPECT_GT(tally.hits, 200) << set.escape;
    EXPECT_LE(tally.far_from_set, tally.hits / 100) << set.escape;
    EXPECT_LE(tally.overstepped, tally.hits / 500) << set.escape;
  }
}

std::string written(const Vec3& v) { return fmt::format("[{}, {}, {}]", v.x, v.y, v.z); }

TEST(SlowEscape, AndSoItIsAtAZoomOfABillion) {
  const Definition set{"{name: mandelbulb, iterations: 40}", bulb(8), 40, 2};
  const Vec3 outwards = Vec3(0.5, 0.3, 0.8).normalized();
  // Each pass finds the first point of the set on the way in, ten times more closely.
  double radius = 1.3;
  for (double step = 1e-2; step > 1e-12; step /= 10) {
    while (set.shortfall(outwards * (radius - step)) > 0) radius -= step;
  }
  const std::string camera = fmt::format("camera={{position: {}, look_at: {}}}",
                                         written(outwards * (radius + 3e-9)), written(outwards * radius));
  const Tally tally = compare(set, {camera}, 100, 200);
  EXPECT_GT(tally.hits, 50);
  EXPECT_LE(tally.far_from_set, tally.hits / 100);
  EXPECT_EQ(tally.overstepped, 0);
}

// Sierpinski's tetrahedron looks the same from each power of two nearer to a corner.
TEST(SlowEscape, DetailFollowsThePixel) {
  const auto from = [](double distance, const std::string& iterations) {
    return picture_of(scene_from(fmt::format(R"(
image: {{width: 48, height: 48, samples: 16, bounces: 0}}
camera: {{position: {}, look_at: {}, fov: 20}}
lights: [{{type: sun, azimuth: 60}}]
objects: [{{escape: {{steps: [{{mirror: [1, 1, 0]}}, {{mirror: [1, 0, 1]}}, {{mirror: [0, 1, 1]}}, {{scale: 2, fixed_point: [1, 1, 1]}}],
                    bailout: 4, iterations: {}}}, material: {{color: [0.5, 0.5, 0.5]}}}}]
)",
                                             written(Vec3(1) + Vec3(2, 0.3, 1) * distance),
                                             written(Vec3(1) - Vec3(0.3, 0.4, 0.2) * distance), iterations)));
  };
  const Raster near = from(0x1p-12, "auto");
  const double mean = mean_color(near).y;
  EXPECT_LT(block_difference(near, from(0x1p-32, "auto"), 2), 0.05 * mean);
  EXPECT_GT(block_difference(near, from(0x1p-32, "34"), 2), 0.25 * mean) << "lost detail must show";
}

// One round that halves each point leaves a ball of twice the bailout.
constexpr const char* kBall = "escape: {steps: [{scale: 0.5}], bailout: 0.5, iterations: 1}, detail: 0.05";

TEST(SlowEscape, ABallLooksLikeASphereWithEveryFeature) {
  const std::vector<std::string> features{
      "material: {color: [0.8, 0.1, 0.1]}",
      "material: {color: '#fc8', metal: true, roughness: 0.1}, transform: {scale: [1.5, 0.5, 1], rotate: 30}",
      "material: {color: [0.3, 0.9, 0.9], glass: true}",
      "material: {color: [1, 1, 1], glass: true}, cut: {point: [0, 0.3, 0], normal: [0, 1, 0.5]}",
      "material: {color: [0.8, 0.1, 0.1]}, cut: {point: [0, 0, 0], normal: [1, 1, 1]}",
      "material: {color: [0, 0, 0], emission: [3, 2, 1]}",
      R"(material: {color: [0.8, 0.1, 0.1]}, foot: [0, -1, 0],
         scatter: {count: 30, scale: [0.2, 0.4], tint: 0.5, region: {min: [-2, -2], max: [2, 2]}})",
      "material: {color: [1, 1, 1], glass: true}}, {shape: sphere, radius: 0.4, material: {color: '#e55'}"};
  for (const std::string& feature : features) {
    const auto picture = [&](const std::string& kind) {
      return picture_of(scene_from(fmt::format(R"(
image: {{width: 32, height: 24, samples: 64}}
camera: {{position: [0, 2, 5], look_at: [0, -0.2, 0]}}
lights: [{{type: sun, azimuth: -60, size: 20}}, {{type: ambient, intensity: 0.3}}]
ground: {{height: -1.001}}
objects: [{{{}, {}}}]
)",
                                               kind, feature)));
    };
    const Raster sphere = picture("shape: sphere, radius: 1");
    EXPECT_LT(block_difference(picture(kBall), sphere, 4), 0.02 * mean_color(sphere).y) << feature;
  }
}

// A ray that met the surface that it leaves would darken the sunlit side, and a wrong normal would streak it.
TEST(Escape, HasNoAcneOrBands) {
  const auto picture = [](const std::string& object) {
    return picture_of(scene_from(R"(
image: {width: 32, height: 32, samples: 1, filter: none, bounces: 0}
camera: {position: [0, 0, 8], look_at: [0, 0, 0], fov: 6}
lights: [{type: sun, azimuth: 55, elevation: 10, size: 0}]
objects: [{material: {color: [1, 1, 1]}, )" +
                                 object + "}]"));
  };
  const Raster ball = picture("shape: sphere, radius: 1");
  EXPECT_LT(block_difference(picture("escape: {steps: [{power: 8}], bailout: 1}"), ball, 1),
            0.01 * mean_color(ball).y);
  // The middle of this Mandelbox's face is flat.
  const Raster face = picture("shape: cube, radius: 2");
  EXPECT_LT(
      block_difference(
          picture("escape: {steps: [{box_fold: 1}, {sphere_fold: [0.5, 1]}, {scale: -1.5}, add]}"), face, 1),
      0.02 * mean_color(face).y);
}

TEST(SlowEscape, GlassVanishesInAFurnace) {
  for (const std::string name : {"mandelbulb", "quaternion-julia"}) {
    const Scene scene = scene_from(
        "image: {width: 12, height: 12, samples: 8, bounces: 1000}\nlights: [{type: ambient}]\nobjects: "
        "[{material: {glass: true}, escape: " +
        name + "}]");
    EXPECT_NEAR(mean_color(picture_of(scene)).y, 1, 0.02) << name;
  }
}

TEST(Escape, ARayFindsTheSameAloneAsAmongOthers) {
  const CompiledScene compiled =
      compile_scene(scene_from("image: {width: 200, height: 150}\nobjects: [{escape: mandelbulb, scatter: "
                               "{count: 9, region: {min: [-2, -2], max: [2, 2]}}}]"));
  const Aggregate aggregate = build_aggregate(compiled);
  Random random(2);
  std::vector<Rays> packets(20);
  for (size_t i = 0; i < packets.size() * kLanes; ++i)
    packets[i / kLanes].add(i % kLanes, {{random.uniform(-3, 3), random.uniform(0.1, 2), 5},
                                         direction_at(random.uniform(160, 200), 0)});
  std::vector<Rays> shadows = packets;
  std::vector<Hits> hits(packets.size());
  intersect(aggregate, packets, Coherence::kCoherent, hits);
  occlude(aggregate, shadows, Coherence::kIncoherent);
  int found = 0;
  for (size_t i = 0; i < packets.size() * kLanes; ++i) {
    const Rays& rays = packets[i / kLanes];
    const std::optional<Intersection> alone = intersect(aggregate, rays[i % kLanes], kInfinity);
    ASSERT_EQ(has_lane(rays.found, i % kLanes), alone.has_value());
    ASSERT_EQ(has_lane(shadows[i / kLanes].found, i % kLanes), alone.has_value());
    if (!alone) continue;
    ++found;
    EXPECT_EQ(rays.t_max[i % kLanes], alone->distance);
    EXPECT_EQ(hits[i / kLanes].normal.get(i % kLanes), alone->hit.normal);
  }
  EXPECT_GT(found, 100);
}

// An orbit that only grows is nearest to the origin where it begins.
TEST(Escape, ColoursFollowTheOrbit) {
  const CompiledScene compiled =
      compile_scene(scene_from("objects: [{escape: {steps: [{scale: [1, 2, 2]}], bailout: 1, iterations: 1}, "
                               "material: {color: {by: orbit, palette: [[0, 0, 0], [1, 1, 1]]}}}]"));
  const Aggregate aggregate = build_aggregate(compiled);
  std::vector<float> shades;
  for (const double azimuth : {0, 45, 60, 70}) {
    const Vec3 outwards = direction_at(azimuth, 0);
    const Hit hit = intersect(aggregate, {outwards * 3, -outwards}, kInfinity).value_or(Intersection()).hit;
    shades.push_back(compiled.scene.objects[0].palette.at(hit.material_id).y);
  }
  EXPECT_TRUE(std::ranges::is_sorted(shades)) << testing::PrintToString(shades);
  EXPECT_GT(shades.back() - shades.front(), 0.4);
}

}  // namespace frond::test::escape_test
