#include "renderer/platform/memory.h"

#include <gmock/gmock.h>

#include "renderer/driver/driver.h"
#include "renderer/platform/control_group.h"
#include "tests/renderer/films.h"
#include "tests/support/studio.h"

namespace frond::test::memory_test {

using testing::AllOf;
using testing::HasSubstr;

TEST(Memory, TheLeastLimitOfAControlGroupAndItsParentsHolds) {
  const TempFolder root;
  EXPECT_EQ(control_group_memory(root.path()), kInfinity);
  root.write("proc/self/cgroup", "0::/jobs/7/task\n");
  root.write("sys/fs/cgroup/jobs/7/task/memory.max", "max\n");
  root.write("sys/fs/cgroup/jobs/7/memory.max", "5000\n");
  root.write("sys/fs/cgroup/jobs/memory.max", "9000\n");
  EXPECT_EQ(control_group_memory(root.path()), 5000);

  root.write("proc/self/cgroup", "5:cpu,cpuacct:/a\n4:memory:/a:b\n");
  root.write("sys/fs/cgroup/memory/a:b/memory.limit_in_bytes", "3000\n");
  EXPECT_EQ(control_group_memory(root.path()), 3000);
}

TEST(Threads, FollowTheLeastCpuQuotaOfAControlGroupAndItsParents) {
  const TempFolder root;
  EXPECT_EQ(threads_within_quota(64, root.path()), 64);
  root.write("proc/self/cgroup", "0::/jobs/7\n");
  root.write("sys/fs/cgroup/jobs/7/cpu.max", "max 100000\n");
  EXPECT_EQ(threads_within_quota(64, root.path()), 64);
  root.write("sys/fs/cgroup/jobs/cpu.max", "125000 50000\n");
  EXPECT_EQ(threads_within_quota(64, root.path()), 3);
  EXPECT_EQ(threads_within_quota(2, root.path()), 2);
  root.write("sys/fs/cgroup/jobs/7/cpu.max", "1000 100000\n");
  EXPECT_EQ(threads_within_quota(64, root.path()), 1);

  // In a container of version 1, the group's own folder is mounted as the root.
  root.write("proc/self/cgroup", "6:cpuset:/jobs\n5:cpu,cpuacct:/docker/a\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(threads_within_quota(64, root.path()), 64);
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "400000\n");
  EXPECT_EQ(threads_within_quota(64, root.path()), 4);
}

TEST(Memory, AFilmThatCannotFitIsRefusedWithAdvice) {
  FilmLayout poster = plain_layout(16384, 8192);
  EXPECT_NEAR(check_memory({}, poster, 4e9), 1.8e9, 0.1e9);
  EXPECT_THAT(refusal_of([&] { check_memory({}, poster, 1e9); }),
              AllOf(HasSubstr("16384x8192"), HasSubstr("2.2 GB"), HasSubstr("1.0 GB"), HasSubstr("--shard")));
  poster.shard = {1, 4};
  EXPECT_GT(check_memory({}, poster, 1e9), 0);
}

// "Slow" also keeps it from the sanitizers, which reserve terabytes.
TEST(SlowMemory, UnderALimitOnAddressSpaceWhatFitsIsRenderedAndTheRestRefused) {
  const TempFolder folder;
  folder.write("a.yaml", tiny_scene());
  const auto run = [&](const std::string& options, const std::string& kilobytes = "1000000") {
    return run_program(
        {"sh", "-c", "ulimit -v " + kilobytes + "; exec \"$0\" a.yaml " + options, render_program()},
        folder.path());
  };
  for (const std::string threads : {"8", "64"}) {
    const Finished small = run("--resolution 640x480 -t " + threads);
    EXPECT_EQ(small.status, 0) << small.err;
    const Finished jpeg = run("-o a.jpg -t " + threads);
    EXPECT_EQ(jpeg.status, 0) << jpeg.err;
    EXPECT_TRUE(std::filesystem::remove(folder / "a.jpg"));
    const Finished no_codec = run("-o a.jpg -t " + threads, "300000");  // OpenImageIO's libraries map more
    EXPECT_EQ(no_codec.status, 2);
    EXPECT_THAT(no_codec.err, HasSubstr("raise the limit on address space"));
    const Finished large = run("--resolution 16000x8000 -t " + threads);
    EXPECT_EQ(large.status, 2) << large.err;
    EXPECT_THAT(large.err, HasSubstr("16000x8000 pixels needs"));
  }
}

TEST(SlowMemory, AGrammarIsRefusedBeforeItTakesAllThatIsLeft) {
  const TempFolder folder;
  folder.write(
      "a.yaml",
      "objects: [{lsystem: {axiom: A(1), rules: ['A(x) -> F[+A(x*2)][-A(x*2+1)]'], angle: 20}, depth: 19}]");
  const Finished done = run_program(
      {"sh", "-c", "ulimit -v 300000; exec \"$0\" check a.yaml", render_program()}, folder.path());
  EXPECT_EQ(done.status, 2);
  EXPECT_THAT(done.err, AllOf(HasSubstr("a.yaml:1"), HasSubstr("lower `depth`")));
}

TEST(SlowMemory, ANightKeepsToItToo) {
  const Studio studio;
  studio.scene("a.yaml", tiny_scene());
  const Finished done = run_program(
      {"sh", "-c", "ulimit -v 1000000; exec \"$0\" nightly scenes --out gallery -t 64", render_program()},
      studio.path());
  EXPECT_EQ(done.status, 0) << done.err;
  EXPECT_THAT(done.err, testing::HasSubstr("of 64 threads"));
}

}  // namespace frond::test::memory_test
