// Blades and smooth meshes.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "renderer/geometry/aggregate.h"
#include "scene/graph/leaves.h"
#include "scene/mesh/blade.h"
#include "tests/renderer/pictures.h"
#include "tests/scene/codes.h"
#include "tests/support/folder.h"

namespace frond::test::surfaces_test {

// Moller and Trumbore's test, against every triangle.
double distance_to(const Mesh& mesh, const Ray& ray) {
  double nearest = kInfinity;
  for (const auto [a, b, c] : mesh.triangles) {
    const Vec3 &corner = mesh.vertices[a], first = mesh.vertices[b] - corner,
               second = mesh.vertices[c] - corner;
    const Vec3 at = from_columns(first, second, -ray.direction).gjInverse() * (ray.origin - corner);
    if (at.x >= 0 && at.y >= 0 && at.x + at.y <= 1 && at.z > 0) nearest = std::min(nearest, at.z);
  }
  return nearest;
}

TEST(Blade, IsHitWhereItsExportedTrianglesAreAndNotAgainByARayThatLeavesIt) {
  for (const std::string_view name : blade_names()) {
    const CompiledScene compiled =
        compile_scene(scene_from(fmt::format("ground: none\nobjects: [{{ifs: pyramid, depth: 0, foliage: "
                                             "{{leaf: {}, size: 1}}, transform: {{rotate: 70}}}}]",
                                             name)));
    const Model& model = *compiled.models[0];
    const Affine frame =
        within(model.root.instance, model.node(model.root.instance.node).leaves.at(0)).solid.frame;
    const Aggregate aggregate = build_aggregate(compiled);
    Random random(1);
    int hits = 0, disputed = 0;
    for (int i = 0; i < 1500; ++i) {
      const Vec3 target = random_point(random);
      const Vec3 direction =
          (column(frame.linear, 2).normalized() * (i % 2 * 2 - 1) + random_point(random) * 0.1).normalized();
      const Ray ray{frame(target) - direction * 3, direction};
      const std::optional<Intersection> found = intersect(aggregate, ray, kInfinity);
      const double expected = distance_to(*model.mesh, inverse(frame) * ray);
      disputed += found.has_value() != (expected < kInfinity) ? 1 : 0;
      if (!found || expected == kInfinity) continue;
      ++hits;
      ASSERT_NEAR(found->distance, expected, 0.02) << name;
      ASSERT_LT(found->hit.normal.dot(direction), 0) << name;
      const Vec3 clearance = found->hit.normal * found->hit.margin;
      ASSERT_FALSE(intersect(aggregate, {ray.at(found->distance) + clearance, -direction}, 1)) << name;
      ASSERT_FALSE(intersect(aggregate, {ray.at(found->distance) - clearance, direction}, 1)) << name;
    }
    EXPECT_GT(hits, 300) << name;
    EXPECT_LT(disputed, hits / 15) << name;  // the triangles have a coarser outline
    EXPECT_TRUE(model.mesh->blade->solid->closed) << name;
  }
}

TEST(SmoothMesh, HasItsFilesNormalsOrElseThoseOfTheFacesAround) {
  const TempFolder folder;
  const auto normal_at = [&](const std::string& file, const std::string& text, bool smooth) {
    const CompiledScene compiled =
        compile_scene(scene_from(fmt::format("ground: none\nobjects: [{{shape: {{mesh: '{}', smooth: {}}}}}]",
                                             folder.write(file, text).string(), smooth)));
    return intersect(build_aggregate(compiled), {{1, 0.5, 9}, {0, 0, -1}}, kInfinity).value().hit.normal;
  };
  const auto expect_along = [](const Vec3& normal, const Vec3& expected) {
    EXPECT_LT((normal - expected.normalized()).length(), 1e-4) << normal;
  };
  // At that point the corners weigh a half, a quarter and a quarter.
  const Vec3 blend = Vec3(0, 0, 1) * 0.5 + Vec3(0.6, 0, 0.8) * 0.25 + Vec3(0, 0.8, 0.6) * 0.25;
  const std::string obj = "v 0 0 0\nv 4 0 0\nv 0 2 0\nvn 0 .8 .6\nvn .6 0 .8\nvn 0 0 1\nf 1//3 2/1/-2 3//1\n";
  expect_along(normal_at("a.obj", obj, false), {0, 0, 1});
  expect_along(normal_at("a.obj", obj, true), blend);
  std::string ply = "ply\nformat ascii 1.0\nelement vertex 3\n";
  for (const char* name : {"x", "y", "z", "nx", "ny", "nz"}) ply += fmt::format("property float {}\n", name);
  expect_along(normal_at("a.ply",
                         ply + "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
                               "0 0 0 0 0 1\n4 0 0 .6 0 .8\n0 2 0 0 .8 .6\n3 0 1 2\n",
                         true),
               blend);
  const std::array<float, 18> numbers{0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 1, 1.2f, 0, 0.8f, 0, 0.8f, 0.6f};
  folder.write("a.bin", {reinterpret_cast<const char*>(numbers.data()), sizeof numbers});
  expect_along(
      normal_at(
          "a.gltf",
          R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0, "scale": [2, 1, 1]}],
      "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1}}]}],
      "buffers": [{"uri": "a.bin", "byteLength": 72}], "bufferViews": [{"buffer": 0, "byteLength": 72}],
      "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"},
                    {"bufferView": 0, "byteOffset": 36, "componentType": 5126, "count": 3, "type": "VEC3"}]})",
          true),
      blend);
  // An octahedron's corners point along the axes. The ray meets it at (1, 0.5, 2.5).
  expect_along(normal_at("b.obj",
                         "v 4 0 0\nv 0 4 0\nv -4 0 0\nv 0 -4 0\nv 0 0 4\nv 0 0 -4\n"
                         "f 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\nf 2 1 6\nf 3 2 6\nf 4 3 6\nf 1 4 6\n",
                         true),
               {1, 0.5, 2.5});
}

TEST(Path, GivesTheGroundItsMaterialOnFlatLandAndOnHills) {
  for (const char* land : {"ground.terrain=none", "ground.terrain={relief: 0.001}"}) {
    const auto seen = [&](double x) {
      return on_the_ground({land, "lights=[{type: ambient}]",
                            fmt::format("ground.paths={{path: [[{0}, -9], [{0}, 9]], width: 1, material: "
                                        "{{color: [0.2, 0.2, 0.2], emission: [1, 1, 1]}}}}",
                                        x)});
    };
    EXPECT_NEAR(seen(0.25), 1.2, 0.01) << land;
    EXPECT_NEAR(seen(0.75), 0.5, 0.01) << land;
  }
}

}  // namespace frond::test::surfaces_test
