// Plants, shapes and `render mutate`, as a user meets them.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <set>

#include "renderer/driver/input.h"
#include "renderer/image/image_file.h"
#include "renderer/tools/export/export.h"
#include "scene/graph/leaves.h"
#include "scene/mesh/mesh_file.h"
#include "scene/yaml/load.h"
#include "scene/yaml/mutate.h"
#include "tests/renderer/pictures.h"
#include "tests/support/folder.h"
#include "tests/support/run.h"

namespace frond::test::forest_test {

using testing::HasSubstr;

constexpr const char* kSmall = "image: {width: 24, height: 18, samples: 1}\n";

TEST(SlowForest, ATreeCoversAsMuchFromAfarAsFromNearby) {
  const auto cover = [](int side, int samples) {
    return 1 - mean_color(picture_of(scene_from(
                              fmt::format("image: {{width: {0}, height: {0}, samples: {1}, bounces: 0, "
                                          "filter: box}}\nlights: []\nbackground: [1, 1, 1]\n"
                                          "camera: {{type: orthographic, position: [0, 9, 50], look_at: [0, "
                                          "9, 0], height: 20}}\nobjects: [{{plant: birch}}]",
                                          side, samples))))
                   .y;
  };
  const double near = cover(200, 1);
  EXPECT_GT(near, 0.03);
  EXPECT_NEAR(cover(3, 4096) / near, 1, 0.05);
}

TEST(Forest, ASpeciesThatIsWrittenOutIsTheSamePlant) {
  const Object written = parse_scene(run_render({"new", "willow"}).out, "a").objects[0];
  const Object named = parse_scene("objects: [{plant: willow}]", "b").objects[0];
  EXPECT_TRUE(written.fractal == named.fractal && written.spec == named.spec &&
              written.material == named.material);
}

TEST(SlowForest, ExportsHoldTheShapesAndTheLeaves) {
  const TempFolder folder;
  const auto exported = [&](const std::string& objects, const char* file) {
    const Finished done =
        run_render({"export", folder.write("a.yaml", "objects: " + objects), "-o", file}, folder.path());
    EXPECT_EQ(done.status, 0) << done.err;
    return read_mesh(folder / file, contents_of);
  };
  const Mesh cone = exported("[{shape: branch, from: [1, 0, 0], to: [1, 3, 0], radius: [1, 0]}]", "a.stl");
  double volume = 0;
  for (const Triangle& t : cone.triangles) volume += cone.normal_of(t).dot(cone.vertices[t[0]]) / 6;
  EXPECT_NEAR(volume * cone.frame.linear.determinant(), kPi, 0.02);

  const std::string plant =
      "[{ifs: pyramid, depth: 2, vary: {angle: 20}, foliage: {leaf: maple, size: 0.5}}]";
  const CompiledScene compiled = compile_scene(scene_from("objects: " + plant));
  const Mesh instances = exported(plant, "a.glb");
  EXPECT_EQ(instances.triangles.size(), 25 * compiled.models[0]->mesh->triangles.size());
  const Mesh surface = exported(plant, "a.stl");
  EXPECT_TRUE(surface.closed);
  EXPECT_LT((surface.frame.offset - instances.frame.offset).length(), 0.05);

  std::vector<Vec3> stalks;
  for_each_leaf(*compiled.models[0]->graph, compiled.models[0]->root.instance,
                [&](const Leaf& leaf, const auto&) { stalks.push_back(leaf.solid.frame({0, -1, -1})); });
  for (const Vec3& point : scene_points(compiled.scene, 50))
    EXPECT_TRUE(
        std::ranges::any_of(stalks, [&](const Vec3& stalk) { return (stalk - point).length() < 1e-9; }));
}

TEST(Forest, ATextureIsReadAsColourAndMultipliesThatOfAShape) {
  const TempFolder folder;
  write_picture(folder / "grey.png", Picture{1, 1, {Rgba{128, 128, 128, 255}}}, {});
  const Scene scene = load_input({folder.write("a.yaml", R"(
image: {width: 1, height: 1, samples: 64, bounces: 0}
camera: {position: [0, 0, 5], fov: 1}
lights: [{type: ambient}]
objects: [{shape: cube, radius: 1, material: {color: [1, 0.5, 1], texture: {image: grey.png}}}]
)")});
  EXPECT_NEAR(mean_color(picture_of(scene)).y, 0.5 * 0.2159, 1e-3);
  folder.write("grey.png", "not an image");
  EXPECT_THAT(run_render({"check", "a.yaml"}, folder.path()).err, HasSubstr("a.yaml:5:"));
}

TEST(SlowMutate, WritesScenesThatAreNearTheirParentDifferAndRepeat) {
  const TempFolder folder;
  folder.write("in/leaf.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  const auto parent = folder.write(
      "in/a.yaml",
      std::string(kSmall) + "objects: [{ifs: fern, depth: 3, primitive: {mesh: leaf.obj}}, {plant: grass}]");
  const auto mutate = [&](const char* to, const char* seed) {
    return run_render({"mutate", "in/a.yaml", "--count", "3", "--amount", "0.1", "--seed", seed, "-o", to},
                      folder.path());
  };
  ASSERT_EQ(mutate("one", "1").status, 0);
  EXPECT_THAT(folder.files("one"),
              testing::ElementsAre("mutant-001.yaml", "mutant-002.yaml", "mutant-003.yaml", "sheet.png"));
  std::set<double> changes;
  for (const char* name : {"one/mutant-001.yaml", "one/mutant-002.yaml", "one/mutant-003.yaml"}) {
    for (const size_t object : {0u, 1u}) {
      const auto maps = [&](const std::filesystem::path& file) {
        return affine_parts(load_scene(file).objects.at(object).fractal.code());
      };
      const double change = norm(maps(folder / name).at(1).linear - maps(parent).at(1).linear);
      EXPECT_THAT(change, testing::AllOf(testing::Gt(0), testing::Lt(0.15)));
      changes.insert(change);
    }
  }
  EXPECT_EQ(changes.size(), 6u);
  ASSERT_EQ(mutate("two", "2").status, 0);
  EXPECT_NE(folder.read("one/mutant-001.yaml"), folder.read("two/mutant-001.yaml"));
  ASSERT_EQ(mutate("two", "1").status, 0);
  EXPECT_EQ(folder.read("one/mutant-001.yaml"), folder.read("two/mutant-001.yaml"));

  folder.write("two/mutant-002.yaml", folder.read("two/mutant-002.yaml") + "fog: none\n");
  EXPECT_THAT(mutate("two", "3").err, HasSubstr("has been edited"));
  EXPECT_EQ(folder.read("one/mutant-001.yaml"), folder.read("two/mutant-001.yaml"));
}

TEST(SlowMutate, InventsCodesThatConverge) {
  Random random(1);
  for (int i = 0; i < 24; ++i) {
    const std::string text = invented_scene(random);
    EXPECT_EQ(parse_scene(text, "a").objects.at(0).fractal.attractor().convergence.contracts,
              Contracts::kEveryMap)
        << text;
  }
  const TempFolder folder;
  ASSERT_EQ(run_render({"mutate", "--count", "1", "-o", "new"}, folder.path()).status, 0);
  EXPECT_GT(read_picture(folder / "new/sheet.png").width, 100);
}

}  // namespace frond::test::forest_test
