#include <fmt/core.h>

#include "scene/graph/plan.h"
#include "scene/mesh/convex_hull.h"
#include "scene/yaml/load.h"
#include "tests/scene/codes.h"
#include "tests/scene/reading.h"
#include "tests/support/folder.h"

namespace frond::test::mesh_test {

using testing::HasSubstr;

// One tetrahedron, with corners at the origin and at 1, 2 and 3 along the axes.
const std::vector<float> kCorners{0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3};
const std::vector<std::uint32_t> kFaces{0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3};

template <class T>
std::string bytes_of(const T* values, size_t count) {
  return {reinterpret_cast<const char*>(values), count * sizeof(T)};
}

std::string ply_header(const char* format) {
  return fmt::format(
      "ply\nformat {} 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
      "element face 4\nproperty list uchar uint vertex_indices\nend_header\n",
      format);
}

const std::string kGltf =
    R"({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
"meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}], "buffers": [{"uri": "t.bin", "byteLength": 96}],
"bufferViews": [{"buffer": 0, "byteLength": 48}, {"buffer": 0, "byteOffset": 48, "byteLength": 48}],
"accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3", "min": [0, 0, 0], "max": [1, 2, 3]},
{"bufferView": 1, "componentType": 5125, "count": 12, "type": "SCALAR"}]})";

std::map<std::string, std::string> in_every_format() {
  std::string ply = ply_header("binary_little_endian") + bytes_of(kCorners.data(), 12);
  std::string stl = std::string(80, ' ') + std::string("\4\0\0\0", 4);
  std::string text_stl = "solid t\n";
  for (size_t face = 0; face < 4; ++face) {
    ply += '\3' + bytes_of(&kFaces[3 * face], 3);
    stl += std::string(12, '\0');
    text_stl += "facet normal 0 0 0\nouter loop\n";
    for (size_t i = 0; i < 3; ++i) {
      const float* corner = &kCorners[size_t{3} * kFaces[3 * face + i]];
      stl += bytes_of(corner, 3);
      text_stl += fmt::format("vertex {} {} {}\n", corner[0], corner[1], corner[2]);
    }
    stl += std::string(2, '\0');
    text_stl += "endloop\nendfacet\n";
  }
  return {
      {"t.obj", "mtllib gone.mtl\nv 0 0 0\nv 1 0 0\nv 0 2 0\nv 0 0 3\nf 1 2 3\nf 1 4 2\nf 1 3 4\nf 2 4 3\n"},
      {"text.ply", ply_header("ascii") + "0 0 0\n1 0 0\n0 2 0\n0 0 3\n3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n"},
      {"t.PLY", ply},
      {"t.stl", stl},
      {"text.stl", text_stl + "endsolid t\n"},
      {"t.gltf", kGltf}};
}

class MeshFile : public testing::Test {
 protected:
  MeshFile() { folder_.write("t.bin", bytes_of(kCorners.data(), 12) + bytes_of(kFaces.data(), 12)); }

  Scene load(const std::string& name, const std::string& bytes, const std::string& more = "") const {
    folder_.write(name, bytes);
    return load_scene(
        folder_.write("s.yaml", "objects: [{ifs: fern, primitive: {mesh: " + name + "}" + more + "}]"), {});
  }

  TempFolder folder_;
};

TEST_F(MeshFile, EveryFormatGivesTheSameSolid) {
  for (const auto& [name, bytes] : in_every_format()) {
    SCOPED_TRACE(name);
    const Scene scene = load(name, bytes, ", generator: mesh");
    const GeometrySpec& spec = scene.objects[0].spec;
    EXPECT_TRUE(spec.mesh->closed);
    EXPECT_EQ(spec.mesh->vertices.size(), 4u);
    EXPECT_EQ(spec.mesh->faces.size(), 4u);
    expect_near((*spec.generator)(Vec3(1)), {1, 2, 3}, 1e-12);
    EXPECT_EQ(scene.provenance.inputs.size(), name == "t.gltf" ? 2u : 1u);
  }
}

TEST_F(MeshFile, OneThatIsCutShortIsRefusedAtItsName) {
  for (const auto& entry : in_every_format()) {
    const auto& [name, bytes] = entry;
    // An OBJ file states no counts, so it is whole at the end of any line.
    for (size_t size = 0; size + 12 < (name == "t.obj" ? 58 : bytes.size()); size += 5) {
      SCOPED_TRACE(fmt::format("{} at {}", name, size));
      const InputError error = refusal([&] { load(entry.first, entry.second.substr(0, size)); });
      ASSERT_THAT(error.cause(), HasSubstr(name));
      ASSERT_EQ(error.place().column, 41);
    }
  }
}

TEST_F(MeshFile, WhatIsWrongIsNamed) {
  const auto cause_for = [&](const std::string& name, const std::string& bytes,
                             const std::string& more = "") {
    return std::string(refusal([&] { load(name, bytes, more); }).cause());
  };
  const std::string open = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
  EXPECT_FALSE(load("a.obj", open).objects[0].spec.mesh->closed);
  EXPECT_THAT(cause_for("a.obj", open, ", material: {glass: true}"), HasSubstr("closed mesh"));
  EXPECT_THAT(cause_for("a.fbx", open), HasSubstr(".obj, .ply"));
  EXPECT_THAT(cause_for("a.obj", open + "f 1 2 9\n"), HasSubstr("index"));
  EXPECT_THAT(cause_for("a.obj", "v 0,5 0 0\n" + open), HasSubstr("line 1: expected a number"));
  EXPECT_THAT(cause_for("a.obj", "v nan 0 1\n" + open), HasSubstr("not a number"));
  EXPECT_THAT(cause_for("a.obj", "v 2 0 0\n" + open), HasSubstr("no faces with an area"));
  EXPECT_THAT(cause_for("a.ply", replace_all(ply_header("ascii"), "vertex 4", "vertex 4000000000")),
              HasSubstr("limit"));
  EXPECT_THAT(cause_for("a.ply", replace_all(in_every_format()["text.ply"], "3 1 2 3", "3 1 2 77")),
              HasSubstr("range"));
  EXPECT_THAT(cause_for("a.gltf", replace_all(kGltf, "t.bin", "gone.bin")), HasSubstr("gone.bin"));
}

TEST(ConvexHull, HoldsEveryPointAndHasTheFacesOfTheClassicSolids) {
  for (const auto& [name, faces] : {std::pair{"sierpinski-tetrahedron", 4u},
                                    {"pyramid", 5u},
                                    {"menger", 6u},
                                    {"octahedron", 8u},
                                    {"sierpinski-triangle", 5u}}) {
    EXPECT_EQ(survey_of(scene_for_ifs({}, name, {"objects.0.primitive=hull"}).objects[0].spec)
                  .spec.mesh->faces.size(),
              faces)
        << name;
  }
  Random random(1);
  std::vector<Vec3> points(500);
  for (Vec3& point : points) point = random_point(random) + Vec3(1e4);
  const Mesh hull = convex_hull(points);
  EXPECT_TRUE(hull.closed);
  for (const Triangle& t : hull.triangles) {
    for (const Vec3& point : points)
      ASSERT_LT(hull.normal_of(t).dot(inverse(hull.frame)(point) - hull.vertices[t[0]]), 1e-9);
  }
}

}  // namespace frond::test::mesh_test
