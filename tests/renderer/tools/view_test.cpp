// The viewer in a real window, with real key presses.
#include <gmock/gmock.h>

#include "renderer/image/image_file.h"
#include "scene/yaml/load.h"
#include "tests/support/services.h"
#include "tests/support/studio.h"

namespace frond::test::view_test {

using testing::HasSubstr;

TEST(View, SaysThatThereIsNoDisplay) {
  const TempFolder folder;
  folder.write("a.yaml", tiny_scene());
  Invocation command = render_command({"view", "a.yaml"}, folder.path());
  command.environment = {{"DISPLAY", std::nullopt},
                         {"WAYLAND_DISPLAY", std::nullopt},
                         {"XDG_RUNTIME_DIR", std::nullopt},
                         {"SDL_VIDEODRIVER", "x11,wayland,offscreen"}};
  const Finished done = run_command(command, kPatience);
  EXPECT_EQ(done.status, 1);
  EXPECT_THAT(done.err, testing::MatchesRegex("render: there is no display[^\n]*\n"));
}

// A window of 320 by 240 in the middle of the screen, with the pointer over it.
class SlowView : public testing::Test {
 protected:
  void open(const std::string& scene) {
    folder.write("a.yaml", scene);
    viewer.emplace(display.on_display(
        render_command({"view", "a.yaml", "--resolution", "320x240", "--spp", "4"}, folder.path())));
    ASSERT_TRUE(soon([&] { return !display.xdotool({"search", "--name", "4 of 4 samples"}).empty(); }))
        << viewer->err();
    display.xdotool({"mousemove", "320", "240"});
  }

  bool soon(const std::function<bool()>& holds) {
    return eventually([&] { return !viewer->running() || holds(); }) && viewer->running();
  }

  // Presses S, and returns what that printed.
  std::string save() {
    const size_t known = viewer->out().size();
    display.xdotool({"key", "s"});
    EXPECT_TRUE(soon([&] { return viewer->out().size() > known; })) << viewer->err();
    return viewer->out().substr(known);
  }

  Scene saved_scene() { return parse_scene(save() + "objects: [{ifs: fern}]", "printed"); }

  // Which of red, green and blue is the strongest at that place in the window.
  char hue_at(int x, int y) {
    const unsigned pixel = display.pixel(160 + x, 120 + y);
    const std::array<unsigned, 3> levels{pixel >> 16, pixel >> 8 & 0xff, pixel & 0xff};
    const auto [least, most] = std::minmax_element(levels.begin(), levels.end());
    return *most < *least + 40 ? '-' : "rgb"[most - levels.begin()];
  }

  TempFolder folder;
  VirtualDisplay display;
  std::optional<Process> viewer;
};

TEST_F(SlowView, KeysStepThroughAnAnimation) {
  ASSERT_NO_FATAL_FAILURE(open(tiny_scene(
      "[1, 0, 0]", "animation: {duration: 2, fps: 10, keys: {lights.0.orbit: {values: [0, 20]}}}\n")));
  display.xdotool({"key", "Next", "period", "period", "period", "comma"});
  ASSERT_TRUE(soon([&] { return !display.xdotool({"search", "--name", "at 1.2 s"}).empty(); }))
      << viewer->err();
  EXPECT_NEAR(std::get<PointLight>(saved_scene().lights->at(0)).orbit, 12, 1e-9);
}

TEST_F(SlowView, KeysTurnTheLightAndTheMouseOrbitsAndZooms) {
  ASSERT_NO_FATAL_FAILURE(open(tiny_scene()));
  display.xdotool({"key", "Right", "Right", "Right", "Left", "Up"});
  const auto light = std::get<PointLight>(saved_scene().lights->at(0));
  EXPECT_EQ(light.orbit, 10);
  EXPECT_NEAR(degrees(std::asin(light.position.normalized().y)), degrees(std::atan2(4, 5)) + 5, 1e-3);

  // Half the window's height is a quarter turn.
  display.xdotool({"mousedown", "1", "mousemove", "260", "240", "mousemove", "200", "240", "mouseup", "1"});
  EXPECT_LT((*saved_scene().camera.position - Vec3(4, 1, 0)).length(), 1e-4);
  display.xdotool({"click", "4"});
  EXPECT_LT((*saved_scene().camera.position - 0.87 * Vec3(4, 1, 0)).length(), 1e-4);
  display.xdotool({"key", "r"});
  EXPECT_EQ(*saved_scene().camera.position, Vec3(0, 1, 4));

  display.xdotool({"key", "q"});
  EXPECT_EQ(viewer->wait(kPatience).status, 0);
  EXPECT_EQ(folder.files().size(), 9U) << "the scene, and a PNG and an EXR for each save";
}

TEST_F(SlowView, ReloadsTheFileAndKeepsTheLastGoodPictureUnderAnError) {
  ASSERT_NO_FATAL_FAILURE(open(tiny_scene("[1, 0, 0]")));
  EXPECT_EQ(hue_at(160, 70), 'r');
  display.xdotool({"key", "Left"});
  folder.write("a.yaml", tiny_scene("[0, 1, 0]"));
  EXPECT_TRUE(soon([&] { return hue_at(160, 70) == 'g'; }));

  folder.write("a.yaml", tiny_scene("[0, 0, 1]") + "camra: {}\n");
  EXPECT_TRUE(soon([&] { return hue_at(1, 1) == 'r'; })) << "the banner";
  EXPECT_TRUE(soon([&] { return viewer->err().find("a.yaml:10:1: ") != std::string::npos; }));
  EXPECT_EQ(hue_at(160, 70), 'g');

  std::filesystem::rename(folder.write("a.yaml~", tiny_scene("[0, 0, 1]")), folder / "a.yaml");
  EXPECT_TRUE(soon([&] { return hue_at(160, 70) == 'b' && hue_at(1, 1) == '-'; }));
  EXPECT_EQ(std::get<PointLight>(saved_scene().lights->at(0)).orbit, -5);
}

TEST_F(SlowView, ThePrintedYamlGivesTheSavedPictureWhenPasted) {
  const std::string scene = "objects: [{ifs: fern}]\n";
  ASSERT_NO_FATAL_FAILURE(open(scene));
  display.xdotool(
      {"key", "Right", "Down", "mousedown", "1", "mousemove", "290", "250", "mouseup", "1", "click", "4"});
  folder.write("pasted.yaml", scene + save());
  const Finished pasted = run_render({"pasted.yaml", "--resolution", "320x240", "--spp", "4"}, folder.path());
  ASSERT_EQ(pasted.status, 0) << pasted.err;

  // The printed numbers are rounded, so a few rays may fall on the other side of an edge.
  const Raster expected = read_raster(folder / "a-view-001.exr");
  const Raster found = read_raster(folder / "pasted.exr");
  size_t off = 0;
  for (size_t i = 0; i < found.pixels.size(); ++i)
    off += (found.pixels[i] - expected.pixels.at(i)).length() > 0.01f;
  EXPECT_LT(off, found.pixels.size() / 50);
}

}  // namespace frond::test::view_test
