// Renders that are stopped, killed or short of room.
#include <gmock/gmock.h>
#include <sys/stat.h>

#include <csignal>
#include <fstream>
#include <thread>

#include "renderer/driver/driver.h"
#include "renderer/driver/input.h"
#include "renderer/film/checkpoint.h"
#include "renderer/image/image_file.h"
#include "scene/base/random.h"
#include "tests/renderer/cli/session.h"
#include "tests/renderer/films.h"
#include "tests/support/run.h"

namespace frond::test::survival_test {

using testing::AllOf;
using testing::HasSubstr;

class Checkpoints : public CliSession {};

TEST_F(Checkpoints, ResumeStartsFromNothingAndGoesOnToMoreSamples) {
  for (const std::string adaptive : {"", " --set image.noise=0.05"}) {
    std::filesystem::remove("c");
    succeed("scene.yaml --checkpoint c --resume --spp 21" + adaptive);
    folder.write("scene.yaml", folder.read("scene.yaml") + "# a comment changes nothing\n");
    succeed("scene.yaml --checkpoint c --resume --spp 50 --set image.exposure=1" + adaptive);
    succeed("scene.yaml -o plain.exr --spp 50" + adaptive);
    EXPECT_EQ(pixels("scene.exr"), pixels("plain.exr"));
  }
}

TEST_F(Checkpoints, ResumeTracesOnlyWhatIsNew) {
  succeed("scene.yaml --checkpoint c");
  EXPECT_THAT(call("scene.yaml --checkpoint c --resume --spp 9 --stats").err,
              HasSubstr("samples      1800 "));
}

TEST_F(Checkpoints, OneThatDoesNotFitIsRefusedAndLeftAlone) {
  folder.write("code.ifs", "a { .5 0 0 .5 0 0 1  .5 0 0 .5 1 0 1 }");
  const std::string render =
      "scene.yaml --set objects.0.ifs.maps=null --set objects.0.ifs.file=code.ifs --checkpoint c";
  succeed(render);
  const std::string saved = folder.read("c");
  const std::string image = folder.read("scene.exr");
  EXPECT_THAT(refuse(render), HasSubstr("--resume"));
  EXPECT_THAT(refuse(render + " --resume --spp 4"), HasSubstr("holds 8 samples"));
  EXPECT_THAT(refuse(render + " --resume --shard 1/2"), HasSubstr("another part"));
  for (const char* change :
       {"--seed 1", "--resolution 36x50", "--set lights.0.orbit=1", "--set image.bounces=1"}) {
    EXPECT_THAT(refuse(render + " --resume " + change), HasSubstr("another scene"));
  }
  folder.write("code.ifs", "a { .5 0 0 .5 0 0 1  .5 0 0 .4 1 0 1 }");
  EXPECT_THAT(refuse(render + " --resume"), HasSubstr("another scene"));
  EXPECT_EQ(folder.read("c"), saved);
  folder.write("c", saved.substr(0, 1000));
  EXPECT_THAT(refuse(render + " --resume"), HasSubstr("damaged"));
  EXPECT_EQ(folder.read("c"), saved.substr(0, 1000));
  EXPECT_EQ(folder.read("scene.exr"), image);
}

class SlowSurvival : public CliSession {
 protected:
  static constexpr const char* kEndless = "scene.yaml --spp 1e6 --checkpoint c --resume";

  static Invocation program(const std::string& line) { return render_command(words_of(line)); }

  static bool is_rendering(Process& process) {
    return eventually(
        [&] { return !process.running() || process.err().find("rendering") != std::string::npos; });
  }

  static SampleCounts saved_counts() {
    return std::filesystem::exists("c") ? sample_counts(read_checkpoint("c").film) : SampleCounts{};
  }

  static void expect_resume_to_match_a_plain_run() {
    const std::string samples = " --spp " + std::to_string(saved_counts().most + 5);
    succeed("scene.yaml --checkpoint c --resume" + samples);
    succeed("scene.yaml -o plain.exr" + samples);
    EXPECT_EQ(pixels("scene.exr"), pixels("plain.exr"));
  }

  // The shell sets a limit, then becomes the program.
  static Finished limited(const std::string& limit, const std::string& line) {
    Invocation invocation = program(line);
    invocation.arguments.insert(invocation.arguments.begin(),
                                {"sh", "-c", "ulimit " + limit + R"( && exec "$@")", "sh"});
    return run_command(invocation, kPatience);
  }
};

TEST_F(SlowSurvival, ARenderKilledAtRandomMomentsEndsWithTheSamePixels) {
  Random random(5);
  for (int kill = 0; kill < 5; ++kill) {
    const double before = saved_counts().total;
    Process process(program(std::string(kEndless) + " --checkpoint-interval 1ms"));
    ASSERT_TRUE(eventually([&] { return !process.running() || saved_counts().total > before; }));
    std::this_thread::sleep_for(std::chrono::duration<double>(random.uniform(0, 0.05)));
    process.send(SIGKILL);
    ASSERT_EQ(process.wait(kPatience).signal, SIGKILL) << process.err();
  }
  expect_resume_to_match_a_plain_run();
}

TEST_F(SlowSurvival, ASignalSavesTheCheckpointAndTheImageSoFar) {
  for (const int signal : {SIGINT, SIGTERM}) {
    std::filesystem::remove("scene.png");
    const double before = saved_counts().total;
    Process process(program(kEndless));
    ASSERT_TRUE(is_rendering(process));
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    process.send(signal);
    const Finished done = process.wait(kPatience);
    EXPECT_EQ(done.status, 1);
    EXPECT_THAT(done.err, HasSubstr("--resume"));
    EXPECT_GE(saved_counts().total, before);
    EXPECT_EQ(pixels("scene.exr"), channels_of(read_checkpoint("c").film));
    EXPECT_FALSE(read_part("scene.exr").record.complete);
    EXPECT_EQ(read_picture("scene.png").width, 50);
  }
  expect_resume_to_match_a_plain_run();
}

TEST_F(SlowSurvival, ASignalWithNoCheckpointLeavesTheOlderImage) {
  folder.write("scene.png", "older");
  Process process(program("scene.yaml --spp 1e6"));
  ASSERT_TRUE(is_rendering(process));
  process.send(SIGINT);
  EXPECT_EQ(process.wait(kPatience).status, 1);
  EXPECT_EQ(folder.read("scene.png"), "older");
}

TEST_F(SlowSurvival, ASignalAfterAFlameIsPlottedIsNotLost) {
  folder.write("f.flame", R"(<flame size="8 8" scale="4" quality="1"><xform weight="1" linear="1" )"
                          R"(coefs=".5 0 0 .5 0 0"/><color index="0" rgb="255 0 0"/></flame>)");
  ASSERT_EQ(mkfifo("unread.png", 0600), 0);  // so that the program cannot finish first
  Process process(program("f.flame -o unread.png"));
  ASSERT_TRUE(is_rendering(process));
  std::this_thread::sleep_for(std::chrono::milliseconds(200));
  process.send(SIGINT);
  EXPECT_EQ(process.wait(kPatience).status, 1);

  const Scene scene = load_input({"f.flame"});
  Reporter silent;
  Driver driver(silent);
  Film film(layout_for(scene));
  driver.prepare(scene, film.layout(), kInfinity);
  EXPECT_EQ(driver.render(film, {.interrupted = [&] { return film.count(0, 0) > 0; }}).ending,
            Ending::kInterrupted);
}

TEST_F(SlowSurvival, ALongBuildIsAnnouncedUnlessQuiet) {
  ASSERT_EQ(mkfifo("endless.yaml", 0600), 0);  // nothing writes to it
  Process quiet(program("endless.yaml -q")), render(program("endless.yaml"));
  Process info(program("info endless.yaml")), exporting(program("export endless.yaml -o a.stl"));
  for (Process* process : {&render, &info, &exporting}) {
    const auto stop_once_told = [&] {
      if (process->err().find("4 s") != std::string::npos) process->send(SIGKILL);
    };
    EXPECT_THAT(process->wait(kPatience, stop_once_told).err,
                testing::StartsWith("building, 2 s so far\nbuilding, 4 s so far\n"));
  }
  quiet.send(SIGKILL);
  EXPECT_EQ(quiet.wait(kPatience).err, "");
}

// A shell starts its background jobs with SIGINT ignored.
TEST_F(SlowSurvival, ASignalEndsEveryCommandWithStatus1) {
  ASSERT_EQ(mkfifo("slow.yaml", 0600), 0);
  for (const char* line : {"info slow.yaml", "check slow.yaml", "ifs export slow.yaml",
                           "export slow.yaml -o a.ply --points 9"}) {
    Process process({{"sh", "-c", std::string("trap '' INT; exec \"$0\" ") + line, render_program()}});
    const std::ofstream writer("slow.yaml");  // waits until the program opens the scene
    process.send(SIGINT);
    const Finished done = process.wait(kPatience);
    EXPECT_EQ(done.status, 1) << line;
    EXPECT_THAT(done.err, HasSubstr("interrupted"));
  }
}

TEST_F(SlowSurvival, AFullDiskGivesStatus1AndLeavesTheOlderFiles) {
  succeed("scene.yaml --checkpoint c");
  for (const auto& [options, name] :
       {std::pair("-o scene.png", "scene.png"), std::pair("-o scene.exr", "scene.exr"),
        std::pair("--checkpoint c --resume", "c")}) {
    const std::string older = folder.read(name);
    const Finished done = limited("-f 1", std::string("scene.yaml --spp 9 ") + options);
    EXPECT_EQ(done.status, 1);
    EXPECT_THAT(done.err, HasSubstr(std::string("cannot write ") + name));
    EXPECT_EQ(folder.read(name), older);
  }
  EXPECT_THAT(folder.files(), testing::ElementsAre("c", "scene.exr", "scene.png", "scene.yaml"));
}

TEST_F(SlowSurvival, AJobThatCannotFitInMemoryIsRefused) {
  const Finished done = limited("-v 2000000", "scene.yaml --resolution 16384x8192");
  EXPECT_EQ(done.status, 2);
  EXPECT_THAT(done.err, AllOf(HasSubstr("2.2 GB"), HasSubstr("lower the resolution")));
}

}  // namespace frond::test::survival_test
