#include <draco/compression/encode.h>
#include <fmt/core.h>

#include "scene/base/text.h"
#include "scene/graph/surveying.h"
#include "scene/mesh/convex_hull.h"
#include "scene/mesh/isosurface.h"
#include "scene/mesh/mesh_file.h"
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

// In the file's own coordinates.
Mesh mesh_in(const std::string& name, const std::string& bytes, std::string buffer = "") {
  if (buffer.empty()) buffer = bytes_of(kCorners.data(), 12) + bytes_of(kFaces.data(), 12);
  Mesh mesh = read_mesh(name, [&](const std::filesystem::path& file) {
    if (file != name && file != "t.bin" && file != "my t.bin") throw InputError("no " + file.string());
    return file == name ? bytes : buffer;
  });
  for (Vec3& vertex : mesh.vertices) vertex = mesh.frame(vertex);
  return mesh;
}

void expect_tetrahedron(const std::string& name, const std::string& bytes, const std::string& buffer = "") {
  SCOPED_TRACE(bytes.substr(0, 700));
  const Mesh mesh = mesh_in(name, bytes, buffer);
  EXPECT_TRUE(mesh.closed);
  ASSERT_EQ(mesh.vertices.size(), 4u);
  for (const Vec3& corner : {Vec3(0), Vec3(1, 0, 0), Vec3(0, 2, 0), Vec3(0, 0, 3)})
    EXPECT_TRUE(std::ranges::any_of(mesh.vertices, [&](const Vec3& v) {
      return (v - corner).length() < 1e-6;
    })) << corner;
}

std::string mesh_refusal(const std::string& name, const std::string& bytes) {
  return refusal([&] { mesh_in(name, bytes); }).cause();
}

std::string utf16(const std::string& ascii) {
  std::string wide = "\xff\xfe";
  for (const char c : ascii) wide += {c, '\0'};
  return wide;
}

TEST(MeshFormats, TextIsReadHoweverItIsSaved) {
  for (const auto& [name, text] : in_every_format()) {
    if (name == "t.PLY" || name == "t.stl") continue;
    for (const std::string& saved :
         {replace_all(text, "\n", "\r\n"), replace_all(text, "\n", "\r"), replace_all(text, "\n", " \n\n\t "),
          "\xef\xbb\xbf" + text, utf16(text), std::string(trimmed(text)), text + "\x1a"})
      expect_tetrahedron(name, saved);
  }
}

TEST(MeshFormats, ObjTakesEverySpellingAndLosesNothing) {
  const std::string obj = in_every_format()["t.obj"];
  for (const char* vertex : {"v .1e1 -.0 +0.", "v 1 0 0 # x", "v 1 0 0#x", "v 1 0 0 .5 .5 .5",
                             "v 1 0 0 255 0 0 255", "v 2 0 0 2", "v 1 \\\r\n0 0", "# C:\\\nV 1 0 0"})
    expect_tetrahedron("a.obj", replace_all(obj, "v 1 0 0", vertex));
  for (const char* face : {"f 1 2 \\\r\n3", "f -4 -3 -2 # x", "f 1/1/1 2//7 3/2", "l 1 2\nf 1 2 3"})
    expect_tetrahedron("a.obj", replace_all(obj, "f 1 2 3", face));
  for (const char* face :
       {"f 0 1 2", "f 1 2", "f 1 2 5", "f 1 2 -5", "f 1 2 2.5", "f1 2 3", "v 1 2", "surf 0 1 0 1 1 2"})
    EXPECT_THAT(mesh_refusal("a.obj", replace_all(obj, "f 1 2 3", face)), HasSubstr("line 6: ")) << face;
}

TEST(MeshFormats, AConcaveFaceKeepsItsOutline) {
  // A comb with an area of 8 and a corner in the middle of a side, begun at each corner in turn.
  const std::vector<Vec2> comb{{0, 0}, {2, 0}, {5, 0}, {5, 2}, {4, 2}, {4, 1}, {3, 1},
                               {3, 2}, {2, 2}, {2, 1}, {1, 1}, {1, 2}, {0, 2}};
  for (size_t first = 0; first < comb.size(); ++first) {
    std::string vertices, face = "f";
    for (size_t i = 0; i < comb.size(); ++i) {
      vertices += fmt::format("v {} 7 {}\n", comb[i].x, comb[i].y);
      face += fmt::format(" {}", (first + i) % comb.size() + 1);
    }
    EXPECT_NEAR(area_of(mesh_in("a.obj", vertices + face)) / 2, 8, 1e-9) << first;
  }
}

TEST(MeshFormats, MapCoordinatesKeepTheirDigits) {
  const Mesh mesh = mesh_in(
      "a.obj", "v 512345.61 0 5412345.67\nv 512345.62 0 5412345.67\nv 512345.61 0.01 5412345.7\nf 1 2 3");
  expect_near(mesh.vertices[2], {512345.62, 0, 5412345.67}, 1e-8);
  const std::string far =
      replace_all(kGltf, R"({"mesh": 0})", R"({"mesh": 0, "translation": [100000000.25, 0, 0]})");
  expect_near(mesh_in("a.gltf", far).vertices[3], {100000001.25, 0, 0}, 1e-6);
}

TEST(MeshFormats, StlMayShoutOrBePadded) {
  std::string text = in_every_format()["text.stl"];
  expect_tetrahedron("a.stl", replace_all(text, "\n", " "));
  expect_tetrahedron(
      "a.stl", replace_all(replace_all(text, "solid t", "solid vertex 1"), "normal 0", "normal -1.#IND"));
  EXPECT_THAT(mesh_refusal("a.stl", replace_all(text, "vertex 0 2 0\n", "")),
              HasSubstr("line 7: a facet ends after 2"));
  for (char& c : text) c = static_cast<char>(std::toupper(c));
  expect_tetrahedron("a.stl", text);
  std::string binary = in_every_format()["t.stl"].replace(0, 7, "solid t");
  for (const std::string& padding : {std::string(), std::string("\r\n"), std::string(228, '\0')})
    expect_tetrahedron("a.stl", binary + padding);
  EXPECT_THAT(mesh_refusal("a.stl", binary.replace(80, 1, "\3")),
              HasSubstr("promises 3 facets, but it holds 4"));
}

TEST(MeshFormats, PlyTakesAnyLayout) {
  const std::string text = in_every_format()["text.ply"], header = ply_header("binary_little_endian");
  for (const char* first : {"\n", "\r", " "})
    expect_tetrahedron("a.ply", in_every_format()["t.PLY"].replace(header.size(), 1, first));
  expect_tetrahedron("a.ply", replace_all(text, "face 4", "face 6") + "0\n2 0 1\n");
  expect_tetrahedron("a.ply", replace_all(text, "element vertex", "comment end_header\nelement vertex"));
  expect_tetrahedron("a.ply", replace_all(text.substr(0, text.find("3 0 2 1")), "face 4", "tristrips 1") +
                                  "9 0 2 1 3 -1 1 3 0 2\n");
  std::string big = replace_all(ply_header("binary_big_endian"), "float", "short");
  for (const float value : kCorners) big += {'\0', static_cast<char>(value)};
  for (size_t i = 0; i < 12; ++i)
    big += (i % 3 == 0 ? "\3" : "") + std::string{0, 0, 0, static_cast<char>(kFaces[i])};
  expect_tetrahedron("a.ply", big);
  EXPECT_THAT(mesh_refusal("a.ply", replace_all(text, "0 2 0\n", "0 2\n")),
              HasSubstr("line 12: 'vertex' 3 of 4"));
  for (const std::string& ply : {text, big})
    EXPECT_THAT(mesh_refusal("a.ply", replace_all(ply, "face 4", "face 3")), HasSubstr("more rows"));
  EXPECT_THAT(mesh_refusal("a.ply", replace_all(text, "float y", "float why")), HasSubstr("x or y"));
}

std::string gltf_with_nodes(const std::string& nodes) { return replace_all(kGltf, R"({"mesh": 0})", nodes); }

std::string requiring(const std::string& extension, const std::string& gltf = kGltf) {
  return R"({"extensionsRequired": [")" + extension + "\"], " + gltf.substr(1);
}

TEST(MeshFormats, GltfNodesNestToAnyDepthButNotInACircle) {
  std::string nodes;
  for (int i = 1; i <= 15'000; ++i) nodes += fmt::format(R"({{"children": [{}]}},)", i);
  expect_tetrahedron("a.gltf", gltf_with_nodes(nodes + R"({"mesh": 0})"));
  EXPECT_THAT(mesh_refusal("a.gltf", gltf_with_nodes(R"({"children": [1]}, {"children": [0]})")),
              HasSubstr("own ancestor"));
  // (1, 0, 0) is doubled, turned a quarter about z, lifted by 5, and then sheared and shifted.
  const Mesh mesh =
      mesh_in("a.gltf", gltf_with_nodes(
                            R"({"children": [1], "matrix": [1,0,0,0, 1,1,0,0, 0,0,1,0, 10,0,0,1]},
         {"mesh": 0, "scale": [2, 1, 1], "rotation": [0, 0, 0.70710678, 0.70710678], "translation": [0, 5, 0]})"));
  expect_near(mesh.vertices[3], {17, 7, 0}, 1e-6);
}

TEST(MeshFormats, GltfBuffersAreFoundAndChecked) {
  expect_tetrahedron("a.gltf", replace_all(kGltf, "t.bin", "my%20t.bin"));
  expect_tetrahedron("a.gltf",
                     replace_all(kGltf, "t.bin",
                                 "data:application/"
                                 "octet-stream;base64,"
                                 "AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAAEAAAAAAAAAAAAAAAAAAAEBAAAAAAAIAAAA"
                                 "BAAAAAAAAAAEAAAADAAAAAAAAAAMAAAACAAAAAQAAAAIAAAADAAAA"));
  EXPECT_THAT(mesh_refusal("a.gltf", replace_all(kGltf, R"("count": 4)", R"("count": 5)")),
              HasSubstr("accessors[0]: it needs 60 bytes"));
  EXPECT_THAT(mesh_refusal("a.gltf", replace_all(kGltf, R"("count": 4)", R"("count": 3)")),
              HasSubstr("index 3 is out of range"));
  EXPECT_THAT(mesh_refusal("a.gltf", gltf_with_nodes(R"({"mesh": 1})")),
              HasSubstr("nodes[0]: there is no meshes[1]"));
  EXPECT_THAT(mesh_refusal("a.gltf", gltf_with_nodes(R"({"mesh": 0, "scale": "2"})")),
              HasSubstr("nodes[0]: "));
  expect_tetrahedron("a.gltf",
                     R"({"scene": "s", "scenes": {"s": {"nodes": ["n"]}}, "nodes": {"n": {"meshes": ["m"]}},
"meshes": {"m": {"primitives": [{"attributes": {"POSITION": "p"}, "indices": "i"}]}}, "buffers": {"b": {"uri": "t.bin"}},
"bufferViews": {"v": {"buffer": "b", "byteLength": 96}}, "asset": {"version": "1.0"},
"accessors": {"p": {"bufferView": "v", "byteStride": 12, "componentType": 5126, "count": 4, "type": "VEC3"},
"i": {"bufferView": "v", "byteOffset": 48, "componentType": 5125, "count": 12, "type": "SCALAR"}}})");
}

TEST(MeshFormats, GltfExtensionsAreAppliedOrNamed) {
  EXPECT_THAT(mesh_refusal("a.gltf", requiring("EXT_meshopt_compression")),
              HasSubstr("'EXT_meshopt_compression'"));
  expect_tetrahedron("a.gltf", requiring("KHR_texture_transform"));

  // Normalised shorts, 12 bytes apart.
  std::vector<std::int16_t> shorts(24);
  shorts[6] = shorts[13] = shorts[20] = -32767;
  std::string gltf =
      requiring("KHR_mesh_quantization", gltf_with_nodes(R"({"mesh": 0, "scale": [-1, -2, -3]})"));
  gltf = replace_all(replace_all(gltf, "5126", R"(5122, "normalized": true)"), R"(0, "byteLength")",
                     R"(0, "byteStride": 12, "byteLength")");
  expect_tetrahedron("a.gltf", gltf, bytes_of(shorts.data(), 24) + bytes_of(kFaces.data(), 12));

  // The corners serve again, as the places of four copies and as a morph target.
  gltf = gltf_with_nodes(
      R"({"mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0}}}})");
  EXPECT_NEAR(volume_of(mesh_in("a.gltf", gltf)), 4, 1e-9);
  gltf = replace_all(kGltf, R"("indices": 1}])",
                     R"("indices": 1, "targets": [{"POSITION": 0}]}], "weights": [0.5])");
  EXPECT_NEAR(volume_of(mesh_in("a.gltf", gltf)), 1.5 * 1.5 * 1.5, 1e-9);
}

TEST(MeshFormats, GltfMayBeCompressedByDraco) {
  draco::Mesh mesh;
  mesh.set_num_points(4);
  draco::GeometryAttribute positions;
  positions.Init(draco::GeometryAttribute::POSITION, nullptr, 3, draco::DT_FLOAT32, false, 12, 0);
  mesh.AddAttribute(positions, true, 4);
  for (std::uint32_t i = 0; i < 4; ++i) {
    mesh.attribute(0)->SetAttributeValue(draco::AttributeValueIndex(i), &kCorners[size_t{3} * i]);
    const auto corner = [&](size_t j) { return draco::PointIndex(kFaces[size_t{3} * i + j]); };
    mesh.AddFace({corner(0), corner(1), corner(2)});
  }
  draco::EncoderBuffer packed;
  ASSERT_TRUE(draco::Encoder().EncodeMeshToBuffer(mesh, &packed).ok());
  const std::string gltf =
      replace_all(replace_all(kGltf, "48", std::to_string(packed.size())), R"("indices": 1)",
                  R"("extensions": {"KHR_draco_mesh_compression": {"bufferView": 0}})");
  expect_tetrahedron("a.gltf", requiring("KHR_draco_mesh_compression", gltf), {packed.data(), packed.size()});
}

TEST(ConvexHull, HoldsEveryPointAndHasTheFacesOfTheClassicSolids) {
  for (const auto& [name, faces] : {std::pair{"sierpinski-tetrahedron", 4u},
                                    {"pyramid", 5u},
                                    {"menger", 6u},
                                    {"octahedron", 8u},
                                    {"sierpinski-triangle", 5u}}) {
    EXPECT_EQ(survey_of(scene_for_ifs({}, name, {"objects.0.primitive=hull"}).objects[0]).mesh->faces.size(),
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
