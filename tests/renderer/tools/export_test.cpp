#include <gmock/gmock.h>

#include <map>
#include <nlohmann/json.hpp>

#include "scene/base/hull.h"
#include "scene/base/random.h"
#include "scene/mesh/isosurface.h"
#include "scene/mesh/mesh_file.h"
#include "tests/renderer/cli/session.h"

namespace frond::test::export_test {

using testing::HasSubstr;

// Every edge is walked once each way, and the triangles about every vertex make one fan.
bool is_closed_manifold(const TriangleSoup& surface) {
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> next;
  std::map<std::uint32_t, size_t> degrees;
  for (const Triangle& t : surface.triangles) {
    for (size_t i = 0; i < 3; ++i) {
      if (!next.emplace(std::pair(t[i], t[(i + 1) % 3]), t[(i + 2) % 3]).second) return false;
      ++degrees[t[i]];
    }
  }
  for (const auto& [vertex, degree] : degrees) {
    const std::uint32_t first = next.lower_bound({vertex, 0})->first.second;
    std::uint32_t at = first;
    for (size_t i = 1; i <= degree; ++i) {
      if (!next.contains({vertex, at})) return false;
      at = next[{vertex, at}];
      if ((at == first) != (i == degree)) return false;
    }
  }
  return !next.empty();
}

TEST(Isosurfaces, AreClosedManifoldsEvenOfNoise) {
  SampleGrid grid;
  grid.fill({0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15});
  const Isosurface surface = isosurface(grid, [](const Ray& line, std::vector<double>& distances) {
    Random random(static_cast<std::uint64_t>(line.origin.dot({1, 100, 10'000})));
    for (int i = 0; i < 16; ++i) {
      if (random.uniform() < 0.5) distances.insert(distances.end(), {i - 0.3, i + 0.3});
    }
  });
  EXPECT_TRUE(is_closed_manifold(surface));
  EXPECT_GT(volume_of(surface), 0);
}

class Export : public CliSession {
 protected:
  // As read back. `said` gets the messages.
  TriangleSoup exported(const std::string& objects, const std::string& file,
                        const std::string& options = "") {
    folder.write("a.yaml", "objects: [" + objects + "]");
    const Finished done = call("export a.yaml -o " + file + " " + options);
    EXPECT_EQ(done.status, 0) << done.err;
    said = done.err;
    Mesh mesh = read_mesh(file, contents_of);
    for (Vec3& vertex : mesh.vertices) vertex = mesh.frame(vertex);
    return mesh;
  }

  // ADMesh joins the triangles again by their corners' places.
  void expect_solid(const std::string& objects, double volume, const std::string& options = "--cells 48") {
    SCOPED_TRACE(objects);
    exported(objects, "a.stl", options);
    std::string report = run_command({{"admesh", "--exact", "--normal-directions", "a.stl"}}).out;
    std::erase(report, ' ');
    for (const char* line :
         {"Totaldisconnectedfacets:00\n", "Degeneratefacets:0\n", "Facetsreversed:0\n", "Backwardsedges:0\n"})
      EXPECT_THAT(report, HasSubstr(line));
    EXPECT_NEAR(std::stod(report.substr(report.find("Volume:") + 7)) / volume, 1, 0.02);
  }

  std::string said;
};

const std::string kSponge = "ifs: sponge, primitive: cube, generator: {radius: 1}, depth: 2";
const double kSpongeVolume = 8 * 400.0 / 729;

TEST_F(Export, SurfacesAreClosedAndHaveTheVolumeOfTheUnion) {
  expect_solid("{" + kSponge + "}", kSpongeVolume);
  EXPECT_THAT(said, testing::Not(HasSubstr("note")));
  expect_solid("{" + kSponge + ", transform: [{scale: [-1, 2, 1]}, {rotate: {axis: [1, 2, 3], angle: 40}}]}",
               2 * kSpongeVolume);
  expect_solid("{" + kSponge + ", cut: {normal: [1, 1, 1]}}", kSpongeVolume / 2);
  // Two balls of radius 1 whose centres are 1 apart, as two objects.
  const std::string ball = "ifs: sponge, generator: {radius: 1}, depth: 0";
  expect_solid("{" + ball + "}, {" + ball + ", transform: {translate: [1, 0, 0]}}",
               8 * kPi / 3 - 5 * kPi / 12);
  expect_solid(
      "{ifs: {maps: [{scale: 0.5, translate: [3, 0, 0]}]}, generator: {radius: 1}, depth: 1, condensation: "
      "{shape: branch, from: [0, 0], to: [0, 2], radius: [1, 0]}}",
      kPi / 6 + 2 * kPi / 3);
  EXPECT_THAT(said, HasSubstr("2 separate parts"));
}

TEST_F(Export, CubesThatTouchAtAnEdgeOrAPointStayManifold) {
  for (const char* second : {"[0.5, 0.5, -0.5]", "[0.5, 0.5, 0.5]"}) {
    const std::string object = std::string(
                                   "{primitive: cube, generator: {radius: 1}, depth: 2, ifs: {maps: [{scale: "
                                   "0.5, translate: [-0.5, -0.5, -0.5]}, {scale: 0.5, translate: ") +
                               second + "}]}}";
    expect_solid(object, 0.5);
    for (const char* file : {"a.obj", "a.ply"})
      EXPECT_NEAR(volume_of(exported(object, file)), 0.5, 1e-3) << file;
  }
}

TEST_F(Export, GltfHoldsEveryLeafAndGrowsSlowly) {
  EXPECT_NEAR(volume_of(exported("{" + kSponge + ", transform: {matrix: [1, 0.5, 0, 0, -1, 0, 0.2, 0, 1]}}",
                                 "a.glb")),
              kSpongeVolume, 1e-4);
  EXPECT_THAT(said, HasSubstr("400 instances"));
  EXPECT_NEAR(volume_of(exported("{" + kSponge + ", cut: {normal: [1, 1, 1]}}", "a.glb")), kSpongeVolume / 2,
              1e-4);
  EXPECT_NEAR(volume_of(exported("{" + kSponge + "}", "a.glb", "--set objects.0.depth=3")),
              kSpongeVolume * 20 / 27, 1e-4);
  succeed("export a.yaml -o deep.glb --set objects.0.depth=5");
  EXPECT_LT(std::filesystem::file_size("deep.glb"), 3'200'000u) << "a byte for each leaf";
}

TEST_F(Export, PointsLieOnTheAttractorInTheScenesCoordinates) {
  folder.write("a.yaml",
               "objects: [{ifs: {maps: [[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 0.5, 0.5]]}, transform: "
               "{translate: [0, 2, 5]}}]");
  succeed("export a.yaml -o a.ply --points 100");
  const std::string bytes = folder.read("a.ply");
  std::array<Vec3f, 100> points;
  ASSERT_EQ(bytes.size(), bytes.find("end_header\n") + 11 + sizeof points);
  bytes.copy(reinterpret_cast<char*>(points.data()), sizeof points, bytes.size() - sizeof points);
  for (const Vec3f& point : points) EXPECT_TRUE(point.equalWithAbsError({point.x, point.x + 2, 5}, 1e-6f));
}

const std::string kColumn =
    "{ifs: menger, depth: 0, primitive: cube, generator: {min: [0, 0, 1], max: [10, 40, 6]}}";

TEST_F(Export, UpAndSizeTurnAndScaleEveryFormat) {
  for (const char* file : {"a.stl", "a.obj", "a.ply", "a.glb"}) {
    const TriangleSoup surface = exported(kColumn, file, "--up z --size 100");
    const Box box = box_around(surface.vertices);
    EXPECT_TRUE(box.min.equalWithAbsError({0, -15, 0}, 1e-2)) << file << box.min;
    EXPECT_TRUE(box.max.equalWithAbsError({25, -2.5, 100}, 1e-2)) << file << box.max;
  }
  const TriangleSoup balls = exported(
      "{ifs: pyramid, depth: 2, transform: {rotate: {axis: [1, 2, 3], angle: 40}}}", "a.glb", "--size 7");
  EXPECT_NEAR(max_component(box_around(balls.vertices).size()), 7, 1e-5);
  folder.write("a.yaml", "objects: [{ifs: menger, depth: 0, generator: {center: [1, 2, 3], radius: 1}}]");
  succeed("export a.yaml -o a.csv --up z --size 4");
  EXPECT_EQ(folder.read("a.csv"), "x,y,z,radius\n2,-6,4,2\n");
  EXPECT_THAT(refuse("export a.yaml -o a.ply --points 1 --size 4"), HasSubstr("no extent"));
  EXPECT_THAT(refuse("export a.yaml -o a.stl --up x"), HasSubstr("y or z"));
  EXPECT_THAT(refuse("export a.yaml -o a.stl --size 0"), HasSubstr("--size"));
}

// CMake unpacks the archive, and libxml2 reads it.
TEST_F(Export, A3mfStandsOnZAndKeepsEveryDigit) {
  const TriangleSoup expected = exported(kColumn, "a.ply", "--up z --size 1234.567");
  succeed("export a.yaml -o a.3mf --size 1234.567");
  ASSERT_EQ(run_command({{"cmake", "-E", "tar", "xf", "a.3mf"}}).status, 0);
  EXPECT_EQ(run_command({{"xmllint", "--noout", "[Content_Types].xml", "_rels/.rels"}}).status, 0);
  const auto query = [](const std::string& path) {
    return std::stod(run_command({{"xmllint", "--xpath", path, "3D/3DModel.model"}}).out);
  };
  EXPECT_EQ(query("count(//*[@v3])"), expected.triangles.size());
  const Box box = box_around(expected.vertices);
  EXPECT_NEAR(box.size().z, 1234.567, 1e-3);
  EXPECT_FLOAT_EQ(query("string(//@z[not(. < //@z)])"), box.max.z);
}

TEST_F(Export, AnObjHasNoNormalsToBlurItsEdges) {
  exported(kColumn, "a.obj");
  EXPECT_THAT(folder.read("a.obj"), testing::AllOf(testing::Not(HasSubstr("vn ")), HasSubstr("\ns off\n")));
}

TEST_F(Export, GltfGlassIsAVolumeThatAbsorbs) {
  exported("{" + kSponge + ", material: {glass: true, color: [1, 0.5, 0.25], absorption_distance: 3}}",
           "a.glb", "--size 4");
  nlohmann::json gltf;
  std::istringstream(folder.read("a.glb").substr(20)) >> gltf;
  const nlohmann::json& volume = gltf["materials"][0]["extensions"]["KHR_materials_volume"];
  EXPECT_GT(volume.at("thicknessFactor").get<double>(), 0);
  EXPECT_EQ(volume.at("attenuationColor"), nlohmann::json({1.0, 0.5, 0.25}));
  EXPECT_NEAR(volume.at("attenuationDistance").get<double>(), 6, 1e-5);
  EXPECT_THAT(gltf["extensionsUsed"].dump(), HasSubstr("KHR_materials_volume"));
}

using SlowExport = Export;

TEST_F(SlowExport, TheAdvisedCellsFitTheMemory) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "AddressSanitizer cannot run under a limit on address space";
#endif
  folder.write("a.yaml", "objects: [{ifs: pyramid, depth: 3}]");
  const auto with_cells = [](int cells) {
    return run_command(
        {{"bash", "-c",
          "ulimit -v 500000 && exec \"$0\" export a.yaml -o a.3mf --cells " + std::to_string(cells),
          this_program().replace_filename("render")}});
  };
  const std::string advice = with_cells(1500).err;
  ASSERT_THAT(advice, HasSubstr("lower --cells to "));
  const Finished done = with_cells(std::stoi(advice.substr(advice.rfind(' '))));
  EXPECT_EQ(done.status, 0) << done.err;
}

TEST_F(Export, WhatIsTooLargeOrMakesNoSenseIsRefused) {
  folder.write("a.yaml", "objects: [{" + kSponge + "}]");
  EXPECT_THAT(refuse("export a.yaml -o a.stl --cells 2000 --set objects.0.depth=6"),
              testing::ContainsRegex("GB as STL.*lower --cells to"));
  EXPECT_THAT(refuse("export a.yaml -o a.glb --set objects.0.depth=14"),
              testing::ContainsRegex("GB.*lower `depth`"));
  EXPECT_THAT(refuse("export scene.yaml -o a.csv --set objects.0.depth=20"), HasSubstr("lower `depth`"));
  EXPECT_THAT(refuse("export a.yaml -o a.csv"), HasSubstr("round spheres"));
  EXPECT_THAT(refuse("export a.yaml -o a.glb --cells 10"), HasSubstr("no effect"));
  EXPECT_THAT(refuse("export a.yaml -o a.stl --points 10"), HasSubstr(".ply"));
  EXPECT_THAT(folder.files(), testing::UnorderedElementsAre("a.yaml", "scene.yaml"));
}

TEST_F(Export, AnEscapeTimeSolidIsAClosedSurface) {
  const std::string ball = "{escape: {steps: [{scale: 0.5}], bailout: 0.5, iterations: 1}, detail: 0.1}";
  expect_solid(ball, 4 * kPi / 3, "--cells 32");
  EXPECT_TRUE(is_closed_manifold(exported("{escape: mandelbulb}", "a.ply", "--cells 24")));
  for (const std::string file : {"a.glb", "a.csv"}) {
    const Finished done = call("export a.yaml -o " + file);
    EXPECT_EQ(done.status, 2);
    EXPECT_THAT(done.err, HasSubstr("an escape-time solid has none"));
  }
}

}  // namespace frond::test::export_test
