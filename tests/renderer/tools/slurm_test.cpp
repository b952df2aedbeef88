#include "renderer/tools/slurm/slurm.h"

#include <gmock/gmock.h>

#include "renderer/image/image_file.h"
#include "tests/support/services.h"
#include "tests/support/studio.h"

namespace frond::test::slurm_test {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kAwkward = "it's 100%a \"$HOME\" `id` *";

TEST(ShellWords, ReachTheProgramAsTheyAre) {
  const std::string line = shell_words({"printf", "[%s]", kAwkward, "", "a\nb\\"});
  EXPECT_EQ(run_program({"sh", "-c", line}).out, "[" + std::string(kAwkward) + "][][a\nb\\]");
}

TEST(SbatchOption, MayHoldItsValueButNotTakeOverTheArray) {
  EXPECT_THAT(sbatch_arguments("-p long"), ElementsAre("-p", "long"));
  EXPECT_THAT(sbatch_arguments("--comment=two words"), ElementsAre("--comment=two words"));
  for (const char* option : {"--array=1-9", "--arr=1", "-a3", "long", "--quiet", "-Q"})
    EXPECT_THROW(sbatch_arguments(option), InputError);
}

TEST(SbatchOption, IsNotReachedByABadSceneAndLeavesNothingWhenMissing) {
  const TempFolder folder;
  folder.write("a.yaml", tiny_scene());
  Invocation command = render_command({"a.yaml", "--slurm", "2"}, folder.path());
  command.environment["PATH"] = folder.path();
  const Finished missing = run_command(command, kPatience);
  EXPECT_EQ(missing.status, 1);
  EXPECT_THAT(missing.err, HasSubstr("cannot run sbatch"));
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
  folder.write("a.yaml", "objects: 3");
  EXPECT_EQ(run_command(command, kPatience).status, 2);
}

// Stands in for the commands of a site with a notice and several clusters. Each call is logged.
class SiteScripts : public testing::Test {
 protected:
  SiteScripts() {
    studio.scene("a.yaml", tiny_scene());
    script("sbatch", R"(echo '2031 is the year of our move'; echo 12
case $* in *--array*) echo '41;far' ;; *) [ -e refuse ] && exit 1; echo '42;far' ;; esac; echo Thanks)");
    script("scancel", "");
    script("squeue",
           R"(echo 'CLUSTER: far'; [ -e busy ] && [ -z "$SQUEUE_STATES" ] && echo '41_[1-2]'; exit 0)");
  }

  void script(const std::string& name, const std::string& code) {
    fs::permissions(studio.write("bin/" + name, "#!/bin/sh\necho \"$*\" >>" + name + ".log\n" + code),
                    fs::perms::owner_all);
  }

  Finished run(Invocation command) {
    command.environment = {{"PATH", studio / "bin"}, {"SQUEUE_STATES", "R"}};
    return run_command(command, kPatience);
  }

  Studio studio;
};

TEST_F(SiteScripts, TheJobIsFoundAmongNoticesAndFollowedToItsCluster) {
  const Invocation command = render_command({"scenes/a.yaml", "--slurm", "2"}, studio.path());
  const Finished done = run(command);
  EXPECT_EQ(done.out, "42\n");
  EXPECT_THAT(done.err, HasSubstr("note: 2031 is the year"));
  EXPECT_THAT(studio.read("sbatch.log"), HasSubstr("--dependency=afterok:41 --clusters=far "));
  studio.write("refuse", "");
  EXPECT_EQ(run(command).status, 1);
  EXPECT_EQ(studio.read("scancel.log"), "--clusters=far 41\n");
}

TEST_F(SiteScripts, AGalleryIsBusyOnlyWhileItsJobIsQueuedThere) {
  ASSERT_EQ(run(studio.night_command({"--slurm", "2"})).status, 0);
  studio.write("busy", "");
  EXPECT_THAT(run(studio.night_command()).err, HasSubstr("another nightly run"));
  EXPECT_THAT(studio.read("squeue.log"), HasSubstr("--clusters=far --jobs=41\n"));
  fs::remove(studio / "busy");
  EXPECT_EQ(run(studio.night_command()).status, 0);
}

TEST_F(SiteScripts, AnArrayIsNoLargerThanTheSiteAllows) {
  const auto array_for = [&](const std::string& tasks) {
    fs::remove(studio / "sbatch.log");
    const Finished done =
        run(render_command({"scenes/a.yaml", "--resolution=1024x1024", "--slurm", tasks}, studio.path()));
    return done.err + studio.read("sbatch.log");
  };
  EXPECT_THAT(array_for("1000"), AllOf(HasSubstr("--array=1-1000 "), Not(HasSubstr("MaxArraySize"))));
  EXPECT_THAT(array_for("1001"),
              AllOf(HasSubstr("--array=1-1000 "), HasSubstr("ID/1000\""), HasSubstr("MaxArraySize")));
  script("scontrol", "echo 'MailProg = a'; echo 'MaxArraySize            = 4001'");
  EXPECT_THAT(array_for("3000"), HasSubstr("--array=1-3000 "));
  script("scontrol",
         "echo 'MaxArraySize = 4001'; echo 'SchedulerParameters = bf_window=9,max_array_tasks=2'");
  EXPECT_THAT(array_for("3000"), HasSubstr("--array=1-2 "));
  for (const char* name : {"b.yaml", "c.yaml"}) studio.scene(name, tiny_scene());
  fs::remove(studio / "sbatch.log");
  ASSERT_EQ(run(studio.night_command({"--slurm", "3"})).status, 0);
  EXPECT_THAT(studio.read("sbatch.log"), HasSubstr("--array=1-2 "));
}

TEST_F(SiteScripts, TheLastJobHasTheThreadsOfTheTasks) {
  for (const char* work : {"--spp=2", "--turntable=2"}) {
    ASSERT_EQ(run(render_command({"scenes/a.yaml", work, "-t", "3", "--slurm", "2"}, studio.path())).status,
              0);
    const std::string log = studio.read("sbatch.log");
    EXPECT_THAT(log.substr(log.rfind("--dependency")), HasSubstr(" -t 3 "));
  }
}

class Slurm : public testing::Test {
 protected:
  // Returns the id of the job that follows the array.
  int submit(const Invocation& command) {
    const Finished done = cluster.run(command);
    EXPECT_EQ(done.status, 0) << done.err;
    return std::stoi(done.out);
  }

  // Empty until there is such a file.
  fs::path find_file(const std::string& name) {
    for (const std::string& file : studio.files()) {
      if (fs::path(file).filename() == name) return studio / file;
    }
    return {};
  }

  void expect_same_pixels(const std::string& a, const std::string& b) {
    EXPECT_TRUE(read_raster(studio / a).pixels == read_raster(studio / b).pixels) << a << " and " << b;
  }

  Studio studio;
  Cluster cluster;
};

TEST_F(Slurm, ShardsWithOneTaskRequeuedGiveThePixelsOfAPlainRun) {
  const std::string scene = std::string(kAwkward) + ".yaml";
  const std::string image = std::string(kAwkward) + ".exr";
  studio.write(scene, tiny_scene());
  const std::vector<std::string> plain{scene, "--resolution", "128x96", "--spp", "2048"};
  std::vector<std::string> spread = plain;
  spread.insert(spread.end(),
                {"--slurm", "2", "--sbatch", "--comment=two words", "--checkpoint-interval", "0.05s"});
  const int finish = submit(render_command(spread, studio.path()));
  EXPECT_THAT(cluster.describe(std::to_string(finish)), HasSubstr("Comment=two words"));

  ASSERT_TRUE(eventually([&] { return !find_file("shard-1-of-2.checkpoint").empty(); }));
  const std::string task = std::to_string(finish - 1) + "_1";
  ASSERT_EQ(cluster.run({{"scontrol", "requeue", task}}).status, 0);
  ASSERT_TRUE(eventually([&] { return cluster.queue().find(task + " PENDING") != std::string::npos; }));
  ASSERT_TRUE(cluster.drain()) << cluster.queue();

  const std::string log = contents_of(find_file("slurm-task-1.log"));
  EXPECT_THAT(log, HasSubstr("interrupted at"));
  EXPECT_THAT(log, HasSubstr("resuming"));
  spread = plain;
  spread.insert(spread.end(), {"-o", "plain.exr"});
  ASSERT_EQ(run_render(spread, studio.path()).status, 0);
  expect_same_pixels(image, "plain.exr");
  EXPECT_THAT(studio.files(), Each(Not(HasSubstr("shard-"))));
}

TEST_F(Slurm, ASweepGivesTheImagesAndTheSheetOfAPlainRun) {
  studio.write("a.yaml", tiny_scene());
  const std::string sweep = "--sweep=objects.0.material.color=[1, 0, 0],'#00ff00',[0, 0, 1]";
  submit(render_command({"a.yaml", sweep, "-o", "back\\slash%a.png", "--slurm", "2"}, studio.path()));
  ASSERT_EQ(run_render({"a.yaml", sweep, "-o", "plain.png"}, studio.path()).status, 0);
  ASSERT_TRUE(cluster.drain()) << cluster.queue();
  for (const std::string end : {"-001.png", "-002.png", "-003.png", "-sheet.png"}) {
    expect_same_pixels("back\\slash%a" + end, "plain" + end);
  }
  EXPECT_THAT(contents_of(find_file("slurm-finish.log")), HasSubstr("sheet"));
}

TEST_F(Slurm, AnAnimationGivesTheFramesOfAPlainRun) {
  studio.write("a.yaml", tiny_scene("[1, 0, 0]",
                                    "animation: {duration: 1, keys: {camera.orbit: {values: [0, 90]}}}\n"));
  submit(render_command({"a.yaml", "--fps", "3", "-o", "shared.png", "--slurm", "2"}, studio.path()));
  ASSERT_EQ(run_render({"a.yaml", "--fps", "3", "-o", "plain.png"}, studio.path()).status, 0);
  ASSERT_TRUE(cluster.drain()) << cluster.queue();
  for (const std::string end : {"-001.png", "-002.png", "-003.png"})
    expect_same_pixels("shared" + end, "plain" + end);
}

TEST_F(Slurm, ANightIsPublishedEvenIfATaskIsCancelled) {
  for (const char* name : {"a.yaml", "b.yaml", "c.yaml", "d.yaml"}) studio.scene(name, tiny_scene());
  ASSERT_EQ(studio.night().status, 0);
  studio.scene("d.yaml", tiny_scene("[0, 1, 0]"));
  const int finish =
      submit(studio.night_command({"--slurm", "3", "--sbatch=--hold", "--memory-limit", "8G"}));

  const Finished second = cluster.run(studio.night_command());
  EXPECT_EQ(second.status, 1);
  EXPECT_THAT(second.err, HasSubstr("another nightly run"));

  const std::string array = std::to_string(finish - 1);
  ASSERT_EQ(cluster.run({{"scancel", array + "_2"}}).status, 0);
  cluster.run({{"scontrol", "release", array + "," + std::to_string(finish)}});
  ASSERT_TRUE(cluster.drain()) << cluster.queue();
  EXPECT_EQ(studio.statuses(), (Statuses{{"a", "same"}, {"b", "failed"}, {"c", "same"}, {"d", "changed"}}));
  EXPECT_THAT(cluster.describe(std::to_string(finish)), HasSubstr("ExitCode=1:0"));
  EXPECT_THAT(studio.files("gallery/nights/0002"), Contains("slurm-task-1.log"));

  const Finished refused = cluster.run(studio.night_command({"--slurm", "2", "--sbatch", "-p none"}));
  EXPECT_EQ(refused.status, 1);
  EXPECT_THAT(refused.err, HasSubstr("invalid partition"));
  EXPECT_EQ(studio.night({"--keep", "1"}).status, 0);
  EXPECT_FALSE(fs::exists(studio / "gallery/nights/0002"));
}

}  // namespace frond::test::slurm_test
