// Nightly runs of the real program.
#include <gmock/gmock.h>

#include <csignal>

#include "renderer/image/image_file.h"
#include "tests/support/studio.h"

namespace frond::test::nightly_test {

namespace fs = std::filesystem;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

TEST(SlowNightly, TellsSameChangedAndFailedOverTwoNights) {
  const Studio studio;
  for (const char* name : {"kept.yaml", "edited.yml", "old/broken.yaml"}) studio.scene(name, tiny_scene());
  const Finished first = studio.night();
  ASSERT_EQ(first.status, 0) << first.err;
  EXPECT_EQ(studio.statuses(), (Statuses{{"kept", "new"}, {"edited", "new"}, {"old/broken", "new"}}));
  const std::string first_image = studio.read("gallery/" + studio.report_of("edited").images.at(0).png);

  studio.scene("kept.yaml", tiny_scene() + "# only a comment\n");
  studio.scene("edited.yml", tiny_scene("[0.1, 0.3, 0.8]"));
  studio.scene("old/broken.yaml", tiny_scene() + "camra: {}\n");
  EXPECT_EQ(studio.night().status, 1);
  EXPECT_EQ(studio.statuses(), (Statuses{{"kept", "same"}, {"edited", "changed"}, {"old/broken", "failed"}}));
  EXPECT_THAT(studio.report_of("old/broken").message, StartsWith("scenes/old/broken.yaml:10:1: "));
  EXPECT_THAT(studio.read("gallery/junit.xml"), HasSubstr(R"(tests="3" failures="1")"));

  const SceneReport edited = studio.report_of("edited");
  EXPECT_GT(edited.seconds, 0);
  EXPECT_GT(edited.peak_memory, 1e6);
  EXPECT_EQ(studio.read("gallery/" + edited.before.value().images.at(0).png), first_image);
  const Picture difference = read_picture(studio / "gallery" / edited.images.at(0).change.value().picture);
  EXPECT_GT(difference.at(16, 6)[0], 100) << "on the top sphere";
  EXPECT_LT(difference.at(0, 0)[0], 60) << "in the background";
}

TEST(SlowNightly, KeepsTheLastNightsAndTheLastGoodImageAndTheFilesOfOthers) {
  const Studio studio;
  studio.scene("a.yaml", tiny_scene());
  studio.write("gallery/notes.txt", "mine");
  ASSERT_EQ(studio.night({"--keep", "1"}).status, 0);
  for (const char* name : {"0001/001-a/image-copy.png", "0001/mine/image.png", "0000/001-a/image.png"}) {
    studio.write(fs::path("gallery/nights") / name, "mine");
  }
  studio.scene("a.yaml", "objects: [");
  for (int i = 0; i < 2; ++i) EXPECT_EQ(studio.night({"--keep", "1"}).status, 1);
  EXPECT_EQ(studio.report_of("a").before.value().night, 1);

  studio.scene("a.yaml", tiny_scene());
  EXPECT_EQ(studio.night({"--keep", "1"}).status, 0);
  EXPECT_EQ(studio.statuses(), (Statuses{{"a", "same"}}));
  std::vector<std::string> left = studio.files("gallery/nights");
  std::erase_if(left, [](const std::string& file) { return file.starts_with("0004/"); });
  EXPECT_THAT(left, ElementsAre("0000/001-a/image.png", "0001/001-a/image-copy.png", "0001/mine/image.png"));
  EXPECT_FALSE(fs::exists(studio / "gallery/nights/0003"));
  EXPECT_EQ(studio.read("gallery/notes.txt"), "mine");
}

TEST(SlowNightly, ComparesEachFrameOfASweepAndWritesOnlyInTheGallery) {
  const Studio studio;
  const auto swept = [](const std::string& values) {
    return tiny_scene("[1, 1, 1]", "output: [../escaped.png]\nsweep: {lights.0.orbit: " + values + "}\n");
  };
  studio.scene("series.yaml", swept("[0, 90]"));
  const Finished first = studio.night({"--resolution", "20x10"});
  ASSERT_EQ(first.status, 0) << first.err;
  studio.scene("series.yaml", swept("[0, 120, 180]"));
  ASSERT_EQ(studio.night({"--resolution", "20x10"}).status, 0);

  const SceneReport series = studio.report_of("series");
  EXPECT_EQ(series.status, SceneStatus::kChanged);
  ASSERT_EQ(series.images.size(), 3U);
  EXPECT_FALSE(series.images[0].change);
  EXPECT_TRUE(series.images[1].change && series.images[2].change);
  EXPECT_EQ(read_picture(studio / "gallery" / series.images[2].png).width, 20);
  EXPECT_TRUE(fs::is_regular_file(studio / "gallery" / series.sheet));
  EXPECT_THAT(studio.files(), Each(Not(HasSubstr("escaped"))));
}

TEST(SlowNightly, SeesAChangeOfExposureOrSizeAndALostImage) {
  const Studio studio;
  studio.scene("a.yaml", tiny_scene());
  ASSERT_EQ(studio.night().status, 0);
  for (const char* setting : {"image.exposure=1", "image.width=33"}) {
    ASSERT_EQ(studio.night({"--set", setting}).status, 0);
    EXPECT_EQ(studio.statuses(), (Statuses{{"a", "changed"}})) << setting;
  }
  fs::remove(studio / "gallery" / studio.report_of("a").images.at(0).exr);
  ASSERT_EQ(studio.night().status, 0);
  EXPECT_EQ(studio.statuses(), (Statuses{{"a", "new"}}));
  EXPECT_THAT(studio.report_of("a").message, HasSubstr("the last good image is lost"));
}

TEST(SlowNightlyLimits, StopAScenePastItsTimeOrMemory) {
  const Studio studio;
  studio.scene("a.yaml", endless_scene());
  EXPECT_EQ(studio.night({"--timeout", "0.2s"}).status, 1);
  EXPECT_THAT(studio.report_of("a").message, HasSubstr("--timeout of 0.2 s"));
  EXPECT_EQ(studio.night({"--memory-limit", "2M"}).status, 1);
  EXPECT_THAT(studio.report_of("a").message, HasSubstr("--memory-limit of 2.0 MB"));
}

// The process that renders the scene, once it is there.
pid_t child_of(const Process& parent, const std::string& scene) {
  const std::string id = std::to_string(parent.id());
  pid_t child = 0;
  eventually([&] {
    child = std::atoi(contents_of("/proc/" + id + "/task/" + id + "/children").c_str());
    const std::string words = run_program({"cat", "/proc/" + std::to_string(child) + "/cmdline"}).out;
    return child != 0 && words.find(scene) != std::string::npos;
  });
  return child;
}

TEST(SlowNightlyLimits, ReportACrashAndGoOn) {
  const Studio studio;
  studio.scene("a.yaml", endless_scene());
  studio.scene("b.yaml", tiny_scene());
  Process run(studio.night_command());
  const pid_t child = child_of(run, "a.yaml");
  ASSERT_GT(child, 0);

  const Finished second = studio.night();
  EXPECT_EQ(second.status, 1);
  EXPECT_THAT(second.err, HasSubstr("another nightly run"));

  kill(child, SIGKILL);
  EXPECT_EQ(run.wait(kPatience).status, 1);
  EXPECT_EQ(studio.statuses(), (Statuses{{"a", "failed"}, {"b", "new"}}));
  EXPECT_THAT(studio.report_of("a").message, HasSubstr("crashed with signal 9"));
}

class NightlyKilled : public testing::TestWithParam<int> {};

TEST_P(NightlyKilled, LosesNeitherTheLastReportNorTheScenesThatWereDone) {
  const Studio studio;
  for (const char* name : {"a.yaml", "b.yaml", "c.yaml"}) studio.scene(name, tiny_scene());
  ASSERT_EQ(studio.night().status, 0);
  const std::string report = studio.read("gallery/report.json");

  studio.scene("a.yaml", tiny_scene("[0, 1, 0]"));
  studio.scene("c.yaml", endless_scene());
  Process run(studio.night_command());
  ASSERT_GT(child_of(run, "c.yaml"), 0);
  run.send(GetParam());
  EXPECT_NE(run.wait(kPatience).status, 0);
  EXPECT_EQ(studio.read("gallery/report.json"), report);
  const auto written = fs::last_write_time(studio / "gallery/nights/0002/001-a/image.exr");

  studio.scene("b.yaml", tiny_scene("[0, 0, 1]"));
  studio.scene("c.yaml", tiny_scene());
  studio.write("gallery/nights/0002/003-c/checkpoint", "not of this scene");
  const Finished next = studio.night();
  EXPECT_EQ(next.status, 0) << next.err;
  EXPECT_EQ(studio.statuses(), (Statuses{{"a", "changed"}, {"b", "changed"}, {"c", "same"}}));
  EXPECT_EQ(fs::last_write_time(studio / "gallery/nights/0002/001-a/image.exr"), written);
}

INSTANTIATE_TEST_SUITE_P(Slow, NightlyKilled, testing::Values(SIGKILL, SIGTERM));

TEST(NightlyUsage, LeavesAFolderAloneThatIsNoGallery) {
  const Studio studio;
  studio.scene("a.yaml", tiny_scene());
  studio.write("gallery/index.html", "my site");
  const Finished done = studio.night();
  EXPECT_EQ(done.status, 2);
  EXPECT_THAT(done.err, HasSubstr("index.html"));
  EXPECT_THAT(studio.files("gallery"), ElementsAre("index.html"));
  EXPECT_EQ(studio.read("gallery/index.html"), "my site");
}

TEST(NightlyUsage, RefusesBadOptionsBeforeItWritesAnything) {
  const Studio studio;
  EXPECT_EQ(studio.night().status, 2) << "no such folder";
  studio.scene("a.yaml", tiny_scene());
  for (const char* option : {"--memory-limit=4", "--sbatch=--time=5", "--publish"}) {
    EXPECT_EQ(studio.night({option}).status, 2) << option;
  }
  EXPECT_FALSE(fs::exists(studio / "gallery"));
}

}  // namespace frond::test::nightly_test
