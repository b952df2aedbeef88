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

TEST_F(Outputs, ABrokenHeightImageIsRefusedWithItsNameAndPlace) {
  succeed("scene.yaml --spp 1 --set lights=[] --set background=[0,0,0] -o whole.png");
  std::filesystem::copy_file("whole.png", "cut.png");
  std::filesystem::resize_file("cut.png", std::filesystem::file_size("cut.png") / 2);
  std::filesystem::copy_file("scene.yaml", "text.png");
  const std::string terrain =
      "scene.yaml --spp 1 -o a.png --set ground.terrain.relief=1 --set ground.terrain.image=";
  succeed(terrain + "whole.png");
  for (const std::string name : {"cut.png", "text.png", "missing.png"})
    EXPECT_THAT(refuse(terrain + name),
                AllOf(HasSubstr(name), HasSubstr("ground.terrain.image"), Not(HasSubstr("rendering"))));
}

}  // namespace frond::test::outputs_test
