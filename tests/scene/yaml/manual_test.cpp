#include <fmt/core.h>

#include <sstream>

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
  // A snippet may name the examples' meshes and flames.
  std::filesystem::copy(test::source_path("examples"), folder.path());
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

// As GitHub makes them from headings.
bool has_anchor(const std::filesystem::path& page, const std::string& anchor) {
  std::istringstream lines(test::contents_of(page));
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with('#')) continue;
    std::string made;
    for (const unsigned char c : line.substr(line.find(' ') + 1)) {
      if (std::isalnum(c) || c == '-' || c == ' ')
        made += c == ' ' ? '-' : static_cast<char>(std::tolower(c));
    }
    if (made == anchor) return true;
  }
  return false;
}

TEST(Manual, EveryLinkLeadsSomewhere) {
  for (const std::filesystem::path& page : pages()) {
    const std::string text = test::contents_of(page);
    for (size_t at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
      const std::string link = text.substr(at + 2, text.find(')', at) - at - 2);
      if (link.starts_with("https:")) continue;
      const size_t mark = link.find('#');
      const std::filesystem::path file = mark == 0 ? page : page.parent_path() / link.substr(0, mark);
      EXPECT_TRUE(exists(file) && (mark == std::string::npos || has_anchor(file, link.substr(mark + 1))))
          << page << ": " << link;
    }
  }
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
