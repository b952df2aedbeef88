#include "scene/yaml/load.h"

#include <cmath>

#include "scene/formats/builtin.h"
#include "tests/scene/reading.h"
#include "tests/support/folder.h"

namespace frond::load_test {

using test::expect_near;
using testing::ElementsAre;

Scene with_fern(const std::string& text) {
  return parse_scene(text + "\nobjects: [{ifs: fern}]", "s.yaml", "in");
}
Object object_from(const std::string& keys) {
  return parse_scene("objects: [{" + keys + "}]", "s.yaml").objects.at(0);
}
Code code_from(const std::string& maps) { return object_from("ifs: {maps: [" + maps + "]}").fractal.code(); }

TEST(Load, TheSmallestSceneLeavesEveryDefaultOpen) {
  Scene expected;
  expected.objects.push_back({builtin_code("fern")});
  test::expect_same_scene(with_fern(""), expected);
}

TEST(Load, ReadsTheViewAndTheSetting) {
  const Scene scene = with_fern(R"(
image: {width: 30, height: 20, samples: 5, bounces: 0, shading: classic, filter: box, seed: 18446744073709551615,
        exposure: -1, tonemap: none, noise: 0.02, clamp: 8, layers: [albedo, depth]}
output: [a.exr, /b.png]
camera: {position: [1, 2, 3], look_at: [4, 5, 7], up: [0, 0, 1], fov: 38, aperture: 0.1, focus: 6}
background: [0.5, 2, 0]
fog: {half_distance: 9, shafts: 0.5}
lights:
  - {type: point, position: [1, 2, 3], color: [1, 0.5, 0], intensity: 4, attenuation: [1, 2, 3], radius: 5, orbit: 6}
  - {type: ambient, intensity: 0.25}
  - {type: sun, azimuth: 90, elevation: 0, size: 2, orbit: 7}
  - {type: sun, direction: [0, 5, 0]}
sky: {zenith: [1, 2, 3], horizon: [4, 5, 6], intensity: 2, glow: 0, clouds: {seed: 4, cover: 1, scale: 3}, rotate: 9}
ground: {height: -1, material: {specular: 1}, checker: {colors: [[1, 0, 0], "#fff"], size: 2}, water: {ripples: 0.5, size: 3}}
)");
  Scene expected = with_fern("");
  expected.image = {
      30, 20, 5, 0, Shading::kClassic, Filter::kBox, ~0ull, -1, Tonemap::kNone, 0.02, 8, {true, false, true}};
  expected.output = {"in/a.exr", "/b.png"};
  expected.camera = {.position = Vec3(1, 2, 3),
                     .look_at = Vec3(4, 5, 7),
                     .up = Vec3(0, 0, 1),
                     .fov = 38,
                     .aperture = 0.1,
                     .focus = 6};
  expected.background = Color(0.5f, 2, 0);
  expected.fog = {9, 0.5};
  expected.lights = {PointLight{{1, 2, 3}, {4, 2, 0}, {1, 2, 3}, 5, 6}, AmbientLight{Color(0.25f)},
                     SunLight{{1, 0, 0}, Color(1), 2, 7}, SunLight{}};
  expected.sky = {{1, 2, 3}, {4, 5, 6}, 2, 0, {}, Clouds{4, 1, 3}, {}, 9};
  expected.ground = {-1, {scene.ground->material.color, 1}, Pattern::kChecker, {{1, 0, 0}, {1, 1, 1}},
                     2,  Water{.ripples = 0.5, .size = 3}};
  test::expect_same_scene(scene, expected);
}

TEST(Load, ReadsTheOtherCameras) {
  const CameraSettings flat =
      with_fern("camera: {type: orthographic, height: 3, azimuth: 10, elevation: 20}").camera;
  EXPECT_EQ(std::tuple(flat.projection, flat.height, flat.azimuth, flat.elevation),
            std::tuple(Projection::kOrthographic, 3, 10, 20));
  const CameraSettings slanted = with_fern("camera: {type: oblique, angles: [10, 90, 200]}").camera;
  EXPECT_EQ(std::tuple(slanted.projection, slanted.angles),
            std::tuple(Projection::kOblique, Vec3(10, 90, 200)));
}

TEST(Load, SwitchesPartsOnAndOff) {
  const Scene off = with_fern("sky: none\nground: false\nfog: none\nlights: []\nbackground: transparent");
  EXPECT_TRUE(off.no_sky && off.no_ground && off.transparent && off.lights->empty());
  EXPECT_FALSE(off.sky || off.ground || off.fog || off.background);
  const Scene on = with_fern("sky: {clouds: true}\nground: {water: true, patches: {colors: ['#000']}}");
  EXPECT_TRUE(on.sky->clouds && on.ground->water && on.ground->pattern == Pattern::kPatches);
}

TEST(Load, HexColoursAreSrgb) {
  expect_near(*with_fern("background: '#FF800a'").background, {1, 0.2158605, 0.0030353}, 1e-6);
}

TEST(Load, ReadsAnObject) {
  const Object object = object_from(R"(
    ifs: {name: fern, rules: [{map: 4, draw: false}, {map: 1, after: [1, 3], keep: false}]},
    primitive: cube, generator: {min: [0, 0, 0], max: [2, 4, 6]}, depth: 7, detail: 2, leaves: beads,
    material: {color: [1, 0, 0], specular: 0.5, roughness: 0.25, metal: true, translucency: 0.75},
    scatter: {count: 1e5, region: {min: [1, 2], max: [3, 4]}, seed: 5, scale: [6, 7], spacing: 8, tint: 0,
              clearing: {center: [9, 10], radius: 11}})");
  GeometrySpec spec{.primitive = Shape::kCube,
                    .generator = Affine{diagonal({1, 2, 3}), {1, 2, 3}},
                    .depth = 7,
                    .detail = 2,
                    .leaves = Leaves::kBeads,
                    .scatter = Scatter{100000, {1, 2}, {3, 4}, 5, {6, 7}, 8, 0, Disc{{9, 10}, 11}}};
  Fractal fern = builtin_code("fern");
  fern.code().rules = {{.map = 3, .draw = false}, {.map = 0, .after = {0, 2}, .keep = false}};
  EXPECT_EQ(object.fractal, fern);
  EXPECT_EQ(object.spec, spec);
  EXPECT_EQ(object.material, (Material{{1, 0, 0}, 0.5f, 0.25f, 1, 0.75f}));
  EXPECT_THAT(object.palette, ElementsAre(Color(1, 0, 0)));
  EXPECT_EQ(object_from("ifs: fern, method: random, points: 9").spec.points, 9);
  EXPECT_EQ(object_from("ifs: fern, method: Fixed_Point, cells: 9, depth: auto").spec.cells, 9);
}

TEST(Load, EveryFormOfA2dMapMeansTheSame) {
  // Half the size, turned by 90 degrees about (2, 0).
  const Affine expected{{0, -0.5, 0, 0.5, 0, 0, 0, 0, 0}, {2, -1, 0}};
  for (const char* map : {"[0, -0.5, 0.5, 0, 2, -1]", "{matrix: [0, -0.5, 0.5, 0], translate: [2, -1]}",
                          "{matrix: [[0, -0.5], [0.5, 0]], fixed_point: [2, 0]}",
                          "{translate: [2, -1], rotate: 90, scale: 0.5}",
                          "{fixed_point: [2, 0], scale: [0.5, 0.5], rotate: 90}",
                          "{fixed_point: [2, 0], scale: 0.5, rotate: {axis: [0, 0, -1], angle: -90}}",
                          "{polar: [0.5, 0.5, 90, 90], translate: [2, -1]}"}) {
    EXPECT_EQ(code_from(map), (Code{.maps = {expected}, .planar = true})) << map;
  }
  const Mat3 polar = affine_parts(code_from("{polar: [0.5, 0.25, 30, 60]}"))[0].linear;
  expect_near(row(polar, 0), {std::sqrt(3) / 4, -std::sqrt(3) / 8, 0});
  expect_near(row(polar, 1), {0.25, 0.125, 0});
}

TEST(Load, EveryFormOfA3dMapMeansTheSame) {
  const Affine expected{{0, 0, 0.125, 0, 0.25, 0, -0.5, 0, 0}, {1, 2, 3}};
  for (const char* map : {"[0, 0, 1/8, 0, 1/4, 0, -1/2, 0, 0, 1, 2, 3, 7]",
                          "{matrix: [0,0,1/8, 0,1/4,0, -1/2,0,0], translate: [1,2,3], probability: 7}",
                          "{scale: [1/2, 1/4, 1/8], rotate: {axis: [0, 1, 0], angle: 90}, translate: [1, 2, "
                          "3], probability: 7}"}) {
    EXPECT_EQ(code_from(map), (Code{.maps = {expected}, .probabilities = {7}})) << map;
  }
}

TEST(Load, AMapWithoutVectorsFollowsTheOthers) {
  EXPECT_EQ(affine_parts(code_from("{scale: 0.5}, {scale: 0.5, translate: [1, 0]}"))[0].linear,
            diagonal({0.5, 0.5, 0}));
  EXPECT_EQ(code_from("{scale: 0.5}, {scale: 0.5, translate: [1, 0, 1]}").maps[0], Map(scaling(0.5)));
}

TEST(Load, Mixes2dAnd3dMapsWhereThatIsNoSlip) {
  for (const char* maps : {"[0.5, 0, 0, 0.5, 0, 0], {scale: 0.5, translate: [0, 0, 1]}",
                           "{scale: 0.5, translate: [0, 0]}, {scale: 0.5, translate: [1, 0, 0]}"}) {
    EXPECT_FALSE(code_from(maps).planar);
    EXPECT_EQ(affine_parts(code_from(maps))[0].linear, diagonal({0.5, 0.5, 0}));
  }
}

TEST(Load, TransformStepsApplyInTheOrderWritten) {
  const auto moved = [](const std::string& steps) {
    return object_from("ifs: fern, transform: " + steps).spec.transform({1, 0, 1});
  };
  expect_near(moved("[{translate: [1, 0]}, {rotate: 90}, {scale: [3, 2]}]"), {0, 4, 1});
  expect_near(moved("{scale: 2, rotate: {axis: [0, 1, 0], angle: 90}, translate: [0, 1, 0]}"), {2, 1, -2});
  expect_near(moved("[{matrix: [1,0, 2,1]}]"), {1, 2, 1});
}

TEST(Load, LiftsAndBlends) {
  EXPECT_EQ(
      object_from("ifs: {name: waterfall-2d, lift: [[0.37, 0], [0.37, 2], [0.37, 3]]}").fractal.code().maps,
      builtin_code("waterfall").code().maps);
  const Object julia = object_from("ifs: {blend: [{julia: [0, 1]}, {julia: [-1, 0]}], t: 0.25, lift: auto}");
  EXPECT_EQ(julia.spec.method, Method::kDeterministic);
  EXPECT_EQ(object_from("ifs: {julia: [0, 1]}, points: 9").spec.method, Method::kRandom);
  EXPECT_EQ(julia.fractal.code().maps[1], Map(JuliaRoot{{-0.25, 0.75}, -1, {1.0 / 3, 2.0 / 3}}));
  EXPECT_EQ(object_from("ifs: {blend: [dragon, fern], repeat: true}").fractal.code().maps.size(), 4u);
}

TEST(Load, ReadsCondensationSolids) {
  const Object tree = object_from(R"(ifs: fern, condensation: [
    {shape: branch, from: [0, 0], to: [0, 2], radius: [0.5, 0.25]},
    {shape: sphere, center: [1, 2, 3], radius: 4, material: {color: [0, 1, 0]}},
    {shape: cube, min: [-1, -1, -1], max: [1, 1, 1]}])");
  EXPECT_THAT(tree.spec.condensation,
              ElementsAre(branch({0, 0, 0}, {0, 2, 0}, 0.5, 0.25),
                          Solid{Shape::kSphere, {diagonal(Vec3(4)), {1, 2, 3}}}, Solid{Shape::kCube}));
  ASSERT_EQ(tree.condensation_materials.size(), 3u);
  EXPECT_EQ(tree.condensation_materials[1].color, Color(0, 1, 0));
}

TEST(Load, ColoursByAddress) {
  const auto coloring_of = [](const std::string& code, const std::string& keys) {
    return object_from("ifs: " + code + ", material: {color: {by: address, " + keys + "}}").spec.coloring;
  };
  EXPECT_EQ(coloring_of("dragon", "length: 2, palette: ['#f00', '#0f0', '#00f']"),
            (Coloring{2, {0, 1, 2, 0}}));
  for (const char* address : {"2 1", "2.1", "21"}) {
    EXPECT_EQ(
        coloring_of("waterfall", std::string("table: {") + address + ": '#f00', 2: '#0f0'}, default: '#00f'"),
        (Coloring{2, {0, 0, 0, 1, 2, 2, 0, 0, 0}}));
  }
  EXPECT_EQ(coloring_of("sponge", "table: {12: '#f00'}").entries.at(11), 1);
  EXPECT_EQ(coloring_of("sponge", "table: {1.20: '#f00'}").entries.at(19), 1);
}

TEST(Load, FindsFilesBesideTheSceneAndRecordsThem) {
  const test::TempFolder folder;
  const auto codes = folder.write("mes fougères/é 1.ifs", "a {.5 0 0 .5 0 0 1}\nb {.25 0 0 .25 0 0 1}");
  const auto sky = folder.write("sky.hdr", "pixels");
  const auto file =
      folder.write("s.yaml",
                   "sky: {image: sky.hdr}\nobjects:\n- ifs: {file: mes fougères/é 1.ifs, name: B}\n"
                   "- ifs: {file: 'mes fougères\\é 1.ifs'}\n");
  const Scene scene = load_scene(file);
  EXPECT_EQ(scene.objects[0].fractal.code().name, "b");
  EXPECT_EQ(scene.objects[1].fractal.code().name, "a");
  EXPECT_EQ(scene.sky->image, sky);
  EXPECT_THAT(scene.provenance.inputs, ElementsAre(sky, codes));
  folder.write("sky.hdr", "others");
  EXPECT_NE(load_scene(file).provenance.digest, scene.provenance.digest);

  const Scene alone = scene_for_ifs(codes, "b", {"objects.0.depth=2"});
  EXPECT_EQ(alone.objects[0].fractal.code(), scene.objects[0].fractal.code());
  EXPECT_EQ(alone.objects[0].place.line, 2);
  test::expect_same_scene(
      parse_scene(alone.provenance.text, "s", codes.parent_path(), alone.provenance.overrides), alone);
  EXPECT_EQ(scene_for_ifs({}, "fern").objects[0].fractal.code(), builtin_code("fern").code());
}

TEST(Load, ANegativeProbabilityInALibraryStopsOnlyRandomIteration) {
  const test::TempFolder folder;
  const auto file = folder.write("f.ifs", "a {.5 0 0 .5 0 0 -1  .5 0 0 .5 1 0 2}");
  EXPECT_TRUE(scene_for_ifs(file, "a").objects[0].fractal.code().probabilities.empty());
  EXPECT_THAT(test::refusal([&] { scene_for_ifs(file, "a", {"objects.0.method=random"}); }).what(),
              testing::HasSubstr("f.ifs:1:18: map 1 has a negative probability"));
}

TEST(Load, AFileWithoutAVersionIsOfTheFirstAndALaterOneIsRefused) {
  test::expect_same_scene(with_fern("format_version: 1"), with_fern(""));
  EXPECT_EQ(with_fern("format_version: 1").provenance.digest, with_fern("").provenance.digest);
  test::expect_refused_at("holograms: 3\nformat_version: ^2", "the scene format that this release reads",
                          with_fern);
}

TEST(Load, TheDigestSeesOnlyWhatChangesThePicture) {
  const auto digest = [](const std::string& text) { return with_fern(text).provenance.digest; };
  const std::uint64_t plain = digest("camera: {fov: 30, position: [1, 2, 3]}");
  EXPECT_EQ(digest("# note\nCamera:\n  position: [1,2,3]\n  fov: 30\nimage: {samples: 3}\noutput: a.png\n"
                   "sweep: {camera.fov: [1, 2]}"),
            plain);
  EXPECT_NE(digest("camera: {fov: 31, position: [1, 2, 3]}"), plain);
  EXPECT_NE(digest("camera: {fov: 30, position: [2, 1, 3]}"), plain);
  EXPECT_NE(digest("camera: {fov: 30, look_at: [1, 2, 3]}"), plain);
  EXPECT_NE(digest("sky: {glow: 1, intensity: 2}"), digest("sky: {glow: 2, intensity: 1}"));
}

}  // namespace frond::load_test
