// Animated scenes, from the command line.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "renderer/driver/animation.h"
#include "renderer/tools/job/plan.h"
#include "tests/renderer/cli/session.h"
#include "tests/renderer/pictures.h"
#include "tests/support/studio.h"

namespace frond::test::film_test {

using testing::HasSubstr;
using testing::Not;

constexpr std::string_view kSet =
    "image: {width: 24, height: 16, samples: 2}\nobjects: [{ifs: menger, primitive: cube}]\n";

class Films : public CliSession {
 protected:
  // Four frames. The framing and the ground are left open, so the frames must agree on them.
  Films() {
    folder.write("film.yaml",
                 std::string(kSet) +
                     "animation: {duration: 0.4, fps: 10, shutter: 0.5, keys: {\n"
                     "  camera.orbit: {values: [0, 40]}, objects.0.transform.scale: {values: [1, 2]}}}");
  }
};

TEST_F(Films, AStillAtATimeIsThatFrameExactly) {
  succeed("film.yaml -o a.exr");
  EXPECT_THAT(folder.files(), testing::ElementsAre("a-001.exr", "a-002.exr", "a-003.exr", "a-004.exr",
                                                   "film.yaml", "scene.yaml"));
  succeed("film.yaml --time 0.2 -o time.exr");
  succeed("film.yaml --frame 3 -o one.exr");
  succeed("film.yaml --poster -o poster.exr");
  succeed("film.yaml --time 0.25 -o between.exr");
  for (const char* same : {"time.exr", "one-003.exr", "poster.exr"})
    EXPECT_EQ(pixels(same), pixels("a-003.exr")) << same;
  EXPECT_NE(pixels("between.exr"), pixels("a-003.exr"));
}

TEST_F(Films, AFrameIsTheSceneThatOneWouldWriteForItAndIsBuiltOnce) {
  folder.write(
      "lit.yaml",
      std::string(kSet) +
          "lights: [{type: sun}]\n"
          "animation: {duration: 1, fps: 4, keys: {lights.0.intensity: {values: [1, 3], curve: linear}}}");
  folder.write("plain.yaml", std::string(kSet) + "lights: [{type: sun, intensity: 2}]");
  succeed("lit.yaml --frame 3 -o a.exr");
  succeed("plain.yaml -o b.exr");
  EXPECT_EQ(pixels("a-003.exr"), pixels("b.exr"));
  const JobPlan plan = plan_job({.input = {.file = "lit.yaml"}});
  const CompiledScene first = compile_scene(plan.frames.at(0).scene);
  EXPECT_EQ(compile_scene(plan.frames.at(3).scene, kInfinity, &first).models, first.models);
}

TEST_F(Films, ResumeSkipsOnlyTheFramesThatAreWrittenAndCurrent) {
  succeed("film.yaml --frame 2 -o a.png -o a.exr");
  const std::string said = call("film.yaml --resume -o a.png -o a.exr").err;
  EXPECT_THAT(said, HasSubstr("frame 2 is done already"));
  EXPECT_THAT(said, Not(HasSubstr("frame 3 is done")));
  EXPECT_THAT(call("film.yaml --resume -o a.png --spp 3").err, Not(HasSubstr("done already")));
  succeed("film.yaml --sheet-only -o a.png");
  EXPECT_TRUE(std::filesystem::exists("a-sheet.png"));
}

TEST_F(Films, ResumeNoticesAChangedMesh) {
  folder.write("mesh.yaml",
               "image: {width: 8, height: 8, samples: 1}\nanimation: {duration: 1, fps: 2}\n"
               "objects: [{ifs: menger, depth: 1, primitive: {mesh: leaf.obj}}]");
  const std::string film = "mesh.yaml --resume -o a.";
  for (const std::string format : {"png", "exr"}) {
    folder.write("leaf.obj", "v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n");
    succeed(film + format);
    EXPECT_THAT(call(film + format).err, HasSubstr("done already")) << format;
    folder.write("leaf.obj", "v 0 0 0\nv 1 0 1\nv 0 1 0\nf 1 2 3\n");
    EXPECT_THAT(call(film + format).err, Not(HasSubstr("done already"))) << format;
  }
}

TEST_F(Films, FrameAScriptInFrontOfItsBackdrop) {
  for (const double side : {-1, 1}) {
    const std::string script =
        fmt::format("objects: [{{eisenscript: {{text: '{{s 200 200 0.1}} box {{z {}}} sphere'}}}}]\n", side);
    folder.write("script.yaml", script + "sweep: {image.exposure: [1, 2]}");
    const Scene frame = plan_job({.input = {.file = "script.yaml"}}).frames.at(0).scene;
    EXPECT_LT((compile_scene(frame).view.eye - compile_scene(scene_from(script)).view.eye).length(), 1e-6);
  }
}

TEST_F(Films, TakeTheirRateFromTheSceneOrFromFps) {
  const Job job{.input = {.file = "film.yaml"}, .outputs = {"a.gif"}};
  EXPECT_EQ(plan_job(job).movie.fps, 10);
  const JobPlan faster = plan_job({.input = job.input, .outputs = job.outputs, .fps = 20});
  EXPECT_EQ(faster.movie.fps, 20);
  EXPECT_EQ(faster.movie.frames.size(), 8u);
}

TEST_F(Films, InfoAndExportTakeATime) {
  const nlohmann::json info = nlohmann::json::parse(succeed("info film.yaml --json --time 0.2"));
  EXPECT_EQ(info["animation"]["frames"], 4);
  EXPECT_NEAR(info["objects"][0]["bounds"]["max"][0].get<double>(), 1.5, 0.01);
  succeed("export film.yaml --time 0.2 --set objects.0.depth=1 -o keyed.stl --cells 8");
  succeed(
      "export film.yaml --set animation=none --set objects.0.transform.scale=1.5 --set objects.0.depth=1 -o "
      "plain.stl --cells 8");
  EXPECT_EQ(folder.read("keyed.stl"), folder.read("plain.stl"));
}

TEST_F(Films, MistakesAreRefusedBeforeAnyFrame) {
  folder.write("late.yaml",
               std::string(kSet) + "animation: {duration: 1, keys: {camera.fov: {values: [40, 400]}}}");
  EXPECT_THAT(refuse("late.yaml"), HasSubstr("late.yaml:3:59: "));
  EXPECT_THAT(refuse("film.yaml --frame 5"), HasSubstr("has 4 frames"));
  EXPECT_THAT(refuse("film.yaml --time 0.1 --frame 1"), HasSubstr("only one"));
  EXPECT_THAT(refuse("film.yaml --time 0.1 -o a.mp4"), HasSubstr("one still"));
  EXPECT_THAT(refuse("film.yaml --turntable 2"), HasSubstr("has keys"));
  EXPECT_THAT(refuse("scene.yaml --time 1"), HasSubstr("--time needs"));
  EXPECT_THAT(folder.files(), testing::ElementsAre("film.yaml", "late.yaml", "scene.yaml"));
  EXPECT_THAT(call("check film.yaml --set camera.orbit=3").err,
              HasSubstr("the animation replaces camera.orbit=3"));
}

TEST(FilmInGallery, IsShownByOneFrame) {
  const Studio studio;
  studio.scene("a.yaml", tiny_scene("[1, 0, 0]",
                                    "animation: {duration: 2, keys: {camera.orbit: {values: [0, 90]}}}\n"));
  ASSERT_EQ(studio.night().status, 0);
  EXPECT_EQ(studio.report_of("a").images.size(), 1u);
}

// The ball is above the picture, and all that is seen is the caustic that it throws on the ground.
constexpr const char* kCaustic =
    "lights: [{type: sun, direction: [1, 1, 0], size: 0}]\nground: {height: 0}\n"
    "objects: [{shape: sphere, center: [1, 1, 0], radius: 0.8, material: {glass: true}}]\n";
constexpr const char* kGlow =
    "lights: []\nobjects: [{shape: sphere, center: [0, -0.3, 0], radius: 0.1, material: {emission: [1, 1, "
    "1]}}]\n";

TEST(Shutter, GivesTheMeanOfTheStillsWhileItIsOpen) {
  constexpr int kStills = 16;
  for (const auto& [set, lens] :
       {std::pair(kGlow, "fov: 60"), {kGlow, "type: orthographic, height: 0.8"}, {kCaustic, "fov: 100"}}) {
    const std::string scene = fmt::format(
        "image: {{width: 24, height: 24, samples: 16}}\n{}camera: {{up: [1, 0, 0], {}}}\n", set, lens);
    const auto still = [&](double z) {
      return picture_of(scene_from(scene, {fmt::format("camera.position=[0, 0.3, {}]", z),
                                           fmt::format("camera.look_at=[0, 0, {}]", z)}));
    };
    Raster mean = still(0);
    std::ranges::fill(mean.pixels, Color(0));
    for (int i = 0; i < kStills; ++i) {
      const Raster one = still(0.5 * ((i + 0.5) / kStills - 0.5));
      for (size_t p = 0; p < one.pixels.size(); ++p) mean.pixels[p] += one.pixels[p] / float{kStills};
    }
    const Raster blurred =
        picture_of(scene_from(scene + "animation: {duration: 2, fps: 1, shutter: 0.5, time: 1, keys: {\n"
                                      "  camera.position: {values: [[0, 0.3, -1], [0, 0.3, 1]]}, "
                                      "camera.look_at: {values: [[0, 0, -1], [0, 0, 1]]}}}",
                              {"image.samples=256"}));
    EXPECT_LT(block_difference(blurred, mean, 4), 0.1 * block_difference(still(0), mean, 4)) << lens;
  }
}

TEST(Shutter, LeavesACameraThatHoldsOrCutsSharp) {
  for (const std::string key : {"at: [1.5, 2], values: [0, 90]", "values: [90, 0, 0], curve: step"}) {
    const std::string scene = std::string(kSet) + "camera: {position: [3, 2, 5]}\n";
    const Scene film = scene_from(fmt::format(
        "{}animation: {{duration: 2, shutter: 1, time: 1, keys: {{camera.orbit: {{{}}}}}}}", scene, key));
    EXPECT_EQ(picture_of(film).pixels, picture_of(scene_from(scene)).pixels) << key;
  }
}

// Undithered, all of its leaves divide in one frame, and it darkens by a seventh.
TEST(Flight, DetailFadesInWithoutAPop) {
  const std::string scene =
      "image: {width: 64, height: 64, samples: 16, bounces: 0}\nlights: [{type: sun, azimuth: 20, elevation: "
      "25}]\n"
      "camera: {type: orthographic, look_at: [0, 0, 0]}\nobjects: [{ifs: sierpinski-tetrahedron, material: "
      "{color: '#fff'}}]\n"
      "animation: {duration: 20, fps: 1, keys: {camera.height: {values: [16, 3.2], curve: geometric}}}";
  for (const std::string more :
       {"depth=auto", "scatter={count: 1, region: {min: [0, 0], max: [0.01, 0.01]}}"}) {
    const SceneLoader load = [&](std::vector<std::string> overrides) {
      overrides.push_back("objects.0." + more);
      return scene_from(scene, overrides);
    };
    std::optional<double> last;
    for (const Scene& frame : load_frames(load({}).animation.value(), load)) {
      const double light = mean_color(picture_of(frame)).x * std::pow(*frame.camera.height, 2);
      EXPECT_NEAR(light / last.value_or(light), 1, 0.06) << more << *frame.camera.height;
      last = light;
    }
  }
}

// The camera stands still, so that all that changes is the detail, by 4% at a time.
TEST_F(Films, BeadsStayPutAsTheyGetFiner) {
  folder.write(
      "a.flame",
      "<flame name='a' size='64 64' scale='20'><xform weight='1' linear='1' coefs='.5 0 0 .5 0 0'/>"
      "<xform weight='1' linear='1' coefs='.4 .2 -.2 .4 1 0'/>"
      "<xform weight='1' linear='1' coefs='.5 0 0 .5 0 1'/><color index='0' rgb='255 255 255'/></flame>");
  for (const char* code : {"fern-3d", "{julia: [-0.12, 0.75]}", "{grandma: [2.2, 2.2]}", "{file: a.flame}",
                           R"({maps: [{formula: [x / 2, y / 2 + 0.1 * sin(6 * x)]},
                   {scale: 0.5, translate: [1, 0]}, {scale: 0.5, translate: [0, 1]}]})"}) {
    Scene scene = scene_from(
        fmt::format("image: {{width: 48, height: 48, samples: 4, bounces: 0}}\nlights: [{{type: sun}}]\n"
                    "camera: {{type: orthographic}}\nground: none\nbackground: [0, 0, 0]\n"
                    "objects: [{{ifs: {}, material: {{color: '#fff'}}}}]",
                    code));
    const double pixel = compile_scene(scene).view.pixel;
    const auto picture_at = [&](int step, bool in_flight) {
      scene.objects[0].options.dithers = in_flight;
      scene.objects[0].lod = {uniform_view(pixel * std::pow(0.96, step))};
      return picture_of(scene);
    };
    const Raster still = picture_at(0, false);
    const double shimmer = block_difference(picture_at(1, false), still, 1);
    Raster last = picture_at(0, true);
    EXPECT_NEAR(mean_color(last).x / mean_color(still).x, 1, 0.1) << code;
    std::optional<double> last_change;
    for (int step = 1; step < 10; ++step) {
      Raster next = picture_at(step, true);
      // A group's beads hardly shimmer in stills either. There it is their number that goes by jerks.
      if (!std::string_view(code).starts_with("{grandma")) {
        EXPECT_LT(block_difference(next, last, 1), 0.7 * shimmer) << code << step;
      }
      const double change = mean_color(next).x / mean_color(last).x;
      EXPECT_NEAR(change, last_change.value_or(change), 0.02) << code << step;
      last_change = change;
      last = std::move(next);
    }
  }
}

TEST(Flight, BeadsThatDoNotFitGrowSmoothly) {
  Scene scene = scene_from("objects: [{ifs: fern, method: fixed-point}]");
  scene.objects[0].options = {.dithers = true, .may_pack = false};
  const auto model_for = [&](double pixel) {
    scene.objects[0].lod = {uniform_view(pixel)};
    return compile_scene(scene, 3e6).models[0];
  };
  const auto coarse = model_for(0.01), fine = model_for(1e-6);
  EXPECT_LT(fine->bytes, 1.1e6);
  EXPECT_THAT(fine->strategy.notes, testing::Contains(HasSubstr("too many beads")));
  EXPECT_NEAR(fine->leaf_count() / coarse->leaf_count(), 1, 0.001);
}

// Each frame is ten times nearer to a corner than the last.
TEST(Flight, GainsLeavesAllTheWayInAboutTheMemoryOfItsStills) {
  const std::string scene =
      "image: {width: 64, height: 48}\nground: none\ncamera: {look_at: [0, 0, 0]}\n"
      "objects: [{ifs: menger, primitive: cube, transform: {translate: [-1, -1, -1]}}]\n"
      "animation: {duration: 8, fps: 1, keys: {camera.position: {values: [[1, 2, 3], [1e-8, 2e-8, 3e-8]], "
      "curve: geometric}}}";
  const SceneLoader load = [&](const std::vector<std::string>& overrides) {
    return scene_from(scene, overrides);
  };
  double last = 0, peak = 0, peak_of_stills = 0;
  for (const Scene& frame : load_frames(load({}).animation.value(), load)) {
    const CompiledScene compiled = compile_scene(frame);
    EXPECT_GT(compiled.models[0]->leaf_count(), last);
    Scene still = frame;
    still.objects[0].options.dithers = false;
    peak = std::max(peak, compiled.models[0]->bytes);
    peak_of_stills = std::max(peak_of_stills, compile_scene(still).models[0]->bytes);
    last = compiled.models[0]->leaf_count();
  }
  EXPECT_LT(peak, 1.5 * peak_of_stills);
}

}  // namespace frond::test::film_test
