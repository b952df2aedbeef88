#include <gmock/gmock.h>
#include <sys/stat.h>

#include "tests/renderer/cli/session.h"

namespace frond::test::outputs_test {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using Outputs = CliSession;

TEST_F(Outputs, WhatOneCannotTakeIsRefusedBeforeTheRender) {
  ASSERT_EQ(mkfifo("pipe.exr", 0600), 0);
  const auto early = [](const char* cause) { return AllOf(HasSubstr(cause), Not(HasSubstr("rendering"))); };
  EXPECT_THAT(refuse("scene.yaml -o pipe.exr"), early("pipe"));
  EXPECT_THAT(refuse("scene.yaml --resolution 65501x1 -o a.jpg"), early("65500"));
  EXPECT_THAT(refuse("scene.yaml --resolution 1x65501 -o a.jpg --slurm 2"), early("65500"));
  EXPECT_THAT(refuse("ifs sheet --resolution 40000x1 -o a.jpg"), early("65500"));
  succeed("scene.yaml --spp 1 --resolution 65501x1 --crop 1,0,65500,1 -o a.jpg");
  std::filesystem::create_symlink("/dev/null", "nowhere.exr");
  succeed("scene.yaml --spp 1 -o nowhere.exr");
}

}  // namespace frond::test::outputs_test
