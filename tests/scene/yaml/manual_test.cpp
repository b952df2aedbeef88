#include <fmt/core.h>

#include "scene/base/assets.h"
#include "scene/base/limits.h"
#include "tests/scene/reading.h"
#include "tests/support/folder.h"
#include "tests/support/run.h"

namespace frond::manual_test {

std::vector<std::filesystem::path> pages() {
  std::vector<std::filesystem::path> found{test::source_path("README.md")};
  for (const auto& entry : std::filesystem::directory_iterator(test::source_path("docs"))) {
    if (entry.path().extension() == ".md") found.push_back(entry.path());
  }
  return found;
}

TEST(Manual, EveryYamlBlockAndTemplatePassesCheck) {
  constexpr std::string_view kFence = "```yaml\n";
  const test::TempFolder folder;
  std::vector<std::string> arguments{"check"};
  for (const std::filesystem::path& page : pages()) {
    const std::string text = test::contents_of(page);
    for (size_t at = text.find(kFence); at != std::string::npos; at = text.find(kFence, at)) {
      at += kFence.size();
      const std::string_view before = std::string_view(text).substr(0, at);
      const std::string name =
          fmt::format("{}-{}.yaml", page.stem().string(), std::count(before.begin(), before.end(), '\n'));
      arguments.push_back(folder.write(name, text.substr(at, text.find("```", at) - at)));
    }
  }
  EXPECT_GT(arguments.size(), 5u);
  for (const Asset& file : assets_in("templates")) arguments.push_back(folder.write(file.name, file.bytes));
  const Finished done = test::run_render(arguments);
  EXPECT_EQ(done.status, 0) << done.err;
}

TEST(Manual, StatesEveryLimit) {
  std::string page = test::contents_of(test::source_path("docs/limits.md"));
  std::erase(page, ',');
  for (const Limit& limit : limits::kAll) {
    std::string row = fmt::format("| {} | {}", limit.name, limit.most);
    std::erase(row, ',');
    EXPECT_NE(page.find(row + ' '), std::string::npos) << row;
  }
}

}  // namespace frond::manual_test
