#include "scene/base/assets.h"

#include <gtest/gtest.h>

#include "scene/base/files.h"

namespace frond::assets_test {

TEST(Assets, AreTheFilesOfTheFolderByteForByte) {
  const std::filesystem::path folder = std::filesystem::path(FROND_SOURCE_DIR) / "assets";
  size_t files = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (!entry.is_regular_file()) continue;
    ++files;
    EXPECT_EQ(asset(entry.path().lexically_relative(folder).string()), read_file(entry.path()));
  }
  EXPECT_EQ(all_assets().size(), files);
  EXPECT_THROW(asset("missing"), std::out_of_range);
}

}  // namespace frond::assets_test
