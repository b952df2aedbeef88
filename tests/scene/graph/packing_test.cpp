// Packed beads against the attractor itself, and their tracing against a plain list.
#include "scene/graph/packing.h"

#include <gmock/gmock.h>
#include <tbb/task_arena.h>

#include "renderer/geometry/aggregate.h"
#include "renderer/geometry/interior.h"
#include "renderer/geometry/solid.h"
#include "renderer/geometry/triangles.h"
#include "renderer/integrator/world_parts.h"
#include "scene/base/stretch.h"
#include "scene/compile/info.h"
#include "scene/graph/leaf_store.h"
#include "scene/graph/surveying.h"
#include "scene/yaml/load.h"
#include "tests/renderer/pictures.h"
#include "tests/scene/codes.h"
#include "tests/support/folder.h"

namespace frond::test::packing_test {

struct ListedBead {
  Vec3 center;
  double radius;
  MaterialId material_id;

  bool operator==(const ListedBead&) const = default;
};

void list_beads(const PlacedGrid& placed, std::uint32_t index, const Vec3& corner, int side,
                std::vector<ListedBead>& beads) {
  const BeadGrid& grid = placed.grid;
  const GridBlock block = side == 1 ? GridBlock{grid.bricks[index]} : grid.blocks[index];
  for (std::uint32_t bit = 0, next = block.first; bit < 64; ++bit) {
    if ((block.children >> bit & 1) == 0) continue;
    if (side > 1) {
      list_beads(placed, next++, corner + Vec3(bit & 3, bit >> 2 & 3, bit >> 4) * side, side / 4, beads);
    } else {
      beads.push_back({placed.map(corner + center_in_brick(grid, 64 * index + bit)),
                       column(placed.map.linear, 0).length() * grid.diameter / 2,
                       material_of(grid, 64 * index + bit)});
    }
  }
}

std::vector<ListedBead> beads_of(const Packing& packing) {
  std::vector<ListedBead> beads;
  for (const PlacedGrid& placed : packing.grids) list_beads(placed, 0, Vec3(0), kGridSide / 4, beads);
  return beads;
}

Packing packed(const Survey& survey, double diameter, double cells = kSolidBead) {
  return (survey.attractor->rank == 2 ? pack_flat(survey, diameter, 1e8)
                                      : pack_solid(survey, {uniform_view(diameter)}, 1, cells, 1e8))
      .value();
}

// Even seeds are flat.
Object random_object(std::uint64_t seed) {
  Random random(seed);
  Code code = random_code(random, seed % 2 == 0);
  if (seed >= 4) add_random_rules(random, code);
  return {
      AffineIfs{code},
      {.transform = {rotation(random_point(random), 50) * diagonal({1, 1.3, 0.8}), random_point(random)}}};
}

// From some fifty of `some`.
double farthest_from(const std::vector<Vec3>& some, const std::vector<Vec3>& others) {
  double farthest = 0;
  for (size_t i = 0; i < some.size(); i += 1 + some.size() / 50) {
    double nearest = kInfinity;
    for (const Vec3& other : others) nearest = std::min(nearest, (some[i] - other).length2());
    farthest = std::max(farthest, nearest);
  }
  return std::sqrt(farthest);
}

TEST(SlowPacking, LiesOnTheAttractorAndMissesNoneOfIt) {
  constexpr double kDiameter = 0.005;  // which takes several grids
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    const Object object = random_object(seed);
    const Packing packing = packed(survey_of(object), kDiameter, seed % 4 == 1 ? kSparseBead : kSolidBead);
    std::vector<Vec3> centers;
    for (const ListedBead& bead : beads_of(packing)) centers.push_back(bead.center);
    std::vector<Vec3> attractor = reachable_points(object.fractal.code(), kDiameter / 2);
    for (Vec3& point : attractor) point = object.spec.transform(point);
    EXPECT_LT(farthest_from(centers, attractor), 1.5 * kDiameter);
    EXPECT_LT(farthest_from(attractor, centers), std::min(1.5 * kDiameter, packing.error));
    EXPECT_LT(packing.error, 4 * kDiameter);
  }
}

TEST(Packing, GivesEachBeadTheColorOfItsAddress) {
  for (const double depth : {0.0, 0.2}) {
    const Mat3 linear = diagonal({0.3, 0.5, depth});
    const Object object{AffineIfs{{.maps = {Affine{linear}, Affine{linear, {0.7, 0.5, depth}}}}},
                        {.coloring = {2, {3, 1, 0, 2}}}};
    const std::vector<ListedBead> beads = beads_of(packed(survey_of(object), 0.004));
    ASSERT_GT(beads.size(), 100U);
    for (const auto& [center, radius, material_id] : beads)
      ASSERT_EQ(material_id, center.x < 0.15 ? 3 : center.x < 0.5 ? 1 : center.x < 0.85 ? 0 : 2) << center;
  }
}

TEST(SlowPacking, DoesNotDependOnTheThreads) {
  const Survey survey = survey_of(random_object(1));
  const auto with = [&](int threads) {
    return tbb::task_arena(threads).execute([&] { return beads_of(packed(survey, 0.002)); });
  };
  EXPECT_TRUE(with(1) == with(tbb::task_arena::automatic));
}

// A ray that starts in a bead comes out where it first lies in none.
void expect_way_out(const Aggregate& aggregate, const std::vector<ListedBead>& beads, Shape shape,
                    const Ray& ray) {
  std::multimap<double, double> spans;
  for (const auto& [center, radius, material_id] : beads) {
    if ((center - ray.origin).cross(ray.direction).length() > 2 * radius) continue;
    const Interval inside = interval_in(Solid{shape, translation(center) * scaling(radius)}, {}, ray);
    if (!inside.is_empty()) spans.emplace(inside.near, inside.far);
  }
  double out = 0;
  for (const auto& [near, far] : spans) out = near <= out ? std::max(out, far) : out;
  const std::array<std::optional<Color>, 1> clear{Color(0)};
  EXPECT_NEAR(pass_through(aggregate, 0, clear, ray, kInfinity).value().distance, out, 1e-5);
}

TEST(SlowPacking, IsTracedAsAPlainListWithEveryInstructionSet) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    Object object = random_object(seed);
    if (seed >= 2) object.spec = {.primitive = Shape::kCube};
    const GeometrySpec& spec = object.spec;
    Model model{.survey = std::make_shared<const Survey>(survey_of(object))};
    const Packing packing = packed(*model.survey, 0.01, seed == 1 ? kSparseBead : kSolidBead);
    const std::vector<ListedBead> beads = beads_of(packing);
    Graph graph;
    Instance& root = model.root.instance = store_grids(packing.grids, spec.primitive, graph);
    root.bounds = graph[root.node].bounds;
    model.graph = std::make_shared<const Graph>(graph);
    CompiledScene compiled{{.view = uniform_view(0.01)}, {std::make_shared<const Model>(model)}};
    compiled.scene.camera.look_at = Vec3(0);
    Aggregate aggregate = build_aggregate(compiled);
    Random random(seed);
    int hits = 0;
    for (int round = 0; round < 40; ++round) {
      const Vec3 target = beads[random.bits() % beads.size()].center + random_point(random) * 0.01;
      const Vec3 origin = target + random_point(random) * (round % 2 == 0 ? 0.02 : 3);
      const Ray ray{origin, (target - origin).normalized()};
      Interval first{.near = kInfinity};
      for (const auto& [center, radius, material_id] : beads) {
        if ((center - origin).cross(ray.direction).length() > 2 * radius) continue;
        const Interval inside =
            interval_in(Solid{spec.primitive, translation(center) * scaling(radius)}, {}, ray);
        if (!inside.is_empty() && inside.near > 0 && inside.near < first.near) first = inside;
      }
      for (const Walk walk : supported_walks()) {
        aggregate.walk = walk;
        const std::optional<Intersection> found = intersect(aggregate, ray, kInfinity);
        ASSERT_EQ(found.has_value(), first.near < kInfinity);
        Rays rays;
        rays.add(0, ray);
        EXPECT_EQ(unoccluded(aggregate, rays, Coherence::kIncoherent) == 0, found.has_value());
        if (!found) continue;
        EXPECT_NEAR(found->distance, first.near, 1e-5);
        EXPECT_GT(found->hit.normal.dot(first.near_normal.normalized()), 0.999);
      }
      hits += first.near < kInfinity ? 1 : 0;
    }
    EXPECT_GT(hits, 10);
    for (int round = 0; round < 20; ++round)
      expect_way_out(aggregate, beads, spec.primitive,
                     {beads[random.bits() % beads.size()].center, random_point(random).normalized()});
  }
}

constexpr const char* kDenseCode = R"(
objects:
  - ifs:
      maps:
        - {scale: &squash [0.55, 0.45, 0.5], translate: [0, 0, 0]}
        - {scale: *squash, translate: [1, 0, 0]}
        - {scale: *squash, translate: [0, 1, 0]}
        - {scale: *squash, translate: [0, 0, 1]}
        - {scale: *squash, translate: [1, 1, 0]}
        - {scale: *squash, translate: [1, 0, 1]})";

void expect_fine_and_small(const std::vector<std::string>& overrides) {
  const CompiledScene compiled =
      compile_scene(load_scene(source_path("tests/faults/coarse-beads.yaml"), overrides));
  EXPECT_THAT(compiled.notes, testing::IsEmpty());
  const ObjectInfo info = describe(compiled).at(0);
  EXPECT_LT(info.error_pixels.value(), 8);
  EXPECT_LT(info.memory, 200e6);
}

TEST(SlowPacking, TakesTheSphereTreeToThePixel) {
  expect_fine_and_small({"image={width: 1920, height: 1080}"});
}

TEST(SlowPacking, TakesAFlatCodeToThePixelOfAPoster) { expect_fine_and_small({"objects.0.ifs=flat-tree"}); }

TEST(SlowPacking, ServesGlassGlowCutsAndScatter) {
  for (const char* key : {"material={glass: true}", "material={emission: [1, 1, 1]}",
                          "cut={point: [1, 1, 1], normal: [0, 1, 1]}",
                          "scatter={count: 3, region: {min: [0, 0], max: [1, 1]}}"}) {
    SCOPED_TRACE(key);
    const CompiledScene compiled = compile_scene(
        scene_from(kDenseCode, {std::string("objects.0.") + key, "image={width: 3840, height: 2160}"}));
    EXPECT_THAT(compiled.notes, testing::IsEmpty());
    EXPECT_GT(compiled.models[0]->leaf_count(), 5e7);
    EXPECT_LT(compiled.models[0]->bytes, 200e6);
  }
}

// Paths that only bounce know nothing of how the lights are sampled.
TEST(SlowPacking, GlowsAsBrightlyWhenItIsSampledAsWhenItIsHit) {
  Scene scene = scene_from(
      kDenseCode,
      {"image={width: 24, height: 16, samples: 1024, bounces: 1}", "lights=[]", "ground={}",
       "objects.0.material={color: [0, 0, 0], emission: {by: address, palette: [[2, 2, 2], [0, 0, 0]]}}"});
  scene.objects[0].lod = {uniform_view(0.004)};
  World world = make_world(compile_scene(scene));
  ASSERT_THAT(world.compiled.models[0]->strategy.reasons, testing::Contains(testing::StartsWith("packed")));
  const auto mean_by = [&](MisMode mode) {
    world.mis_mode = mode;
    return mean_color(picture_of(world)).y;
  };
  const double hit = mean_by(MisMode::kMaterialsOnly);
  EXPECT_NEAR(mean_by(MisMode::kLightsOnly) / hit, 1, 0.01);
  EXPECT_NEAR(mean_by(MisMode::kBoth) / hit, 1, 0.01);
}

}  // namespace frond::test::packing_test
