// The command line, run inside the test's own process: starting the program costs far more than these
// renders.
#pragma once

#include <gtest/gtest.h>

#include "renderer/image/part_file.h"
#include "renderer/platform/process.h"
#include "tests/support/folder.h"

namespace frond::test {

// Works in a new folder that holds a small scene.yaml.
class CliSession : public testing::Test {
 protected:
  CliSession();
  ~CliSession() override;

  static Finished call(const std::vector<std::string>& arguments);

  // The arguments are split at blanks.
  static Finished call(const std::string& line);

  // Both add a failure unless the status is as they say. The first returns stdout, and the second stderr.
  static std::string succeed(const std::string& line);
  static std::string refuse(const std::string& line);

  static std::vector<float> pixels(const std::filesystem::path& exr);

  TempFolder folder;

 private:
  std::filesystem::path previous_ = std::filesystem::current_path();
};

std::vector<std::string> words_of(const std::string& line);

}  // namespace frond::test
