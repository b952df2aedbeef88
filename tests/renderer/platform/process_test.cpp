#include <gtest/gtest.h>

#include <csignal>

#include "tests/support/folder.h"
#include "tests/support/run.h"

namespace frond::test::process_test {

TEST(Process, GivesTheStatusAndBothStreams) {
  const Finished done =
      run_program({"sh", "-c", R"(printf %s "$1"; echo oops >&2; exit 3)", "sh", "$(a) 'b"});
  EXPECT_EQ(done.status, 3);
  EXPECT_EQ(done.out, "$(a) 'b");
  EXPECT_EQ(done.err, "oops\n");
}

TEST(Process, TakesAFolderAndAnEnvironment) {
  const TempFolder folder;
  folder.write("here", "found ");
  const Invocation command{{"sh", "-c", "cat here; echo $NEW ${HOME-unset}"},
                           folder.path(),
                           {{"NEW", "yes"}, {"HOME", std::nullopt}}};
  EXPECT_EQ(run_command(command).out, "found yes unset\n");
}

TEST(Process, GathersMoreThanAPipeHolds) {
  EXPECT_EQ(run_program({"head", "-c", "1000000", "/dev/zero"}).out.size(), 1000000U);
}

TEST(Process, ThrowsForAMissingProgram) {
  EXPECT_THROW(run_program({"/no/such/program"}), std::system_error);
}

TEST(Process, ReportsTheSignalThatEndedIt) {
  Process sleeper({{"sleep", "100"}});
  sleeper.send(SIGTERM);
  const Finished done = sleeper.wait(kPatience);
  EXPECT_EQ(done.signal, SIGTERM);
  EXPECT_EQ(done.overrun, Overrun::kNone);
}

TEST(Process, IsKilledAtItsLimits) {
  EXPECT_EQ(run_command({{"sleep", "100"}}, {.seconds = 0.05}).overrun, Overrun::kTime);
  const Finished greedy = run_command({{"dd", "if=/dev/zero", "of=/dev/null", "bs=64M"}}, {60, 32e6});
  EXPECT_EQ(greedy.overrun, Overrun::kMemory);
  EXPECT_GT(greedy.peak_memory, 32e6);
}

}  // namespace frond::test::process_test
