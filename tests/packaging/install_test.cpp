#include <gmock/gmock.h>

#include <sstream>

#include "renderer/image/image_file.h"
#include "tests/support/folder.h"
#include "tests/support/run.h"

namespace frond::test::install_test {

namespace fs = std::filesystem;
using testing::Contains;
using testing::HasSubstr;
using testing::IsSupersetOf;
using Words = std::vector<std::string>;

Words words_in(std::string text) {
  std::replace(text.begin(), text.end(), ',', ' ');
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), {}};
}

struct Help {
  Words options;
  Words commands;
};

Help help_of(Words command) {
  command.emplace_back("--help");
  std::istringstream lines(run_render(command).out);
  Help help;
  std::string heading;
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with(' ')) heading = line;
    if (!line.starts_with("  ") || line.starts_with("   ")) continue;
    if (heading == "Commands:") help.commands.push_back(words_in(line).front());
    for (const std::string& word : words_in(line)) {
      if (!word.starts_with('-')) break;
      help.options.push_back(word);
    }
  }
  return help;
}

// What bash offers for the last of the words.
Words completions(Words typed, const std::string& last, const fs::path& folder = {}) {
  typed.push_back(last);
  typed.insert(typed.begin(), {"bash", "-c",
                               R"(source "$0"; COMP_WORDS=(render "$@") COMP_CWORD=$#; _frond_render
                                  printf '%s\n' "${COMPREPLY[@]}")",
                               source_path("packaging/render.bash")});
  return words_in(run_program(typed, folder).out);
}

void check_documented(const Words& command, const std::string& name, const std::string& manual,
                      int& options) {
  SCOPED_TRACE(name);
  const Help help = help_of(command);
  EXPECT_THAT(manual, HasSubstr(name));
  EXPECT_THAT(words_in(manual), IsSupersetOf(help.options));
  EXPECT_THAT(completions(command, "-"), testing::UnorderedElementsAreArray(help.options));
  options += static_cast<int>(help.options.size());
  for (const std::string& inner : help.commands) {
    EXPECT_THAT(completions(command, ""), Contains(inner));
    Words longer = command;
    longer.push_back(inner);
    check_documented(longer, name + std::string(" ").append(inner), manual, options);
  }
}

TEST(SlowManual, ManPageAndCompletionNameEveryCommandAndOptionOfTheHelp) {
  std::string manual = contents_of(source_path("packaging/render.1"));
  std::erase(manual, '\\');
  int options = 0;
  check_documented({}, "render", manual, options);
  EXPECT_GT(options, 80) << "the help was not understood";
}

TEST(Completion, OffersTheFilesThatACommandReads) {
  const TempFolder folder;
  for (const char* name : {"a.yaml", "a.IFS", "a.exr", "all/b.txt"}) folder.write(name, "");
  using testing::UnorderedElementsAre;
  EXPECT_THAT(completions({}, "a", folder.path()), UnorderedElementsAre("a.yaml", "a.IFS", "all"));
  EXPECT_THAT(completions({"merge"}, "a", folder.path()), UnorderedElementsAre("a.exr", "all"));
  EXPECT_THAT(completions({"nightly", "--out"}, "", folder.path()), UnorderedElementsAre("all"));
  EXPECT_THAT(completions({"--spp"}, "", folder.path()), UnorderedElementsAre());
}

void check_installation(const TempFolder& folder, const fs::path& prefix) {
  EXPECT_THAT(
      folder.files(prefix),
      IsSupersetOf({"share/man/man1/render.1", "share/bash-completion/completions/render",
                    "share/doc/frond/docs/unattended.md", "share/frond/nightly/frond-nightly.timer"}));
  EXPECT_EQ(folder.read(prefix / "share/frond/scene.schema.json"), run_render({"schema"}).out);
  const Finished done =
      run_program({folder / prefix / "bin/render", prefix / "share/frond/examples/crystal.yaml",
                   "--resolution", "32x18", "--spp", "1", "-o", "out.png", "-o", "out.jpg"},
                  folder.path());
  ASSERT_EQ(done.status, 0) << done.err;
  EXPECT_EQ(read_picture(folder / "out.png").width, 32);
}

// The loader lists each library that it starts.
TEST(SlowInstall, OnlyAJobThatNeedsOpenImageIOLoadsItAndACopyOfTheProgramFindsIt) {
  const TempFolder folder;
  fs::copy_file(render_program(), folder / "render");
  const auto libraries = [&](const char* output) {
    const Finished done = run_program({"env", "LD_DEBUG=files", "./render", "--name", "fern", "--resolution",
                                       "16x16", "--spp", "1", "-o", "a.exr", "-o", output},
                                      folder.path());
    EXPECT_EQ(done.status, 0);
    return done.err;
  };
  EXPECT_EQ(libraries("a.png").find("libOpenImageIO"), std::string::npos);
  EXPECT_NE(libraries("a.jpg").find("libOpenImageIO"), std::string::npos);
}

TEST(SlowInstall, WithoutItsModuleAJpegIsRefusedBeforeTheRender) {
  const TempFolder folder;
  ASSERT_EQ(
      run_program({"cmake", "--install", render_program().parent_path(), "--prefix", folder / "opt"}).status,
      0);
  fs::create_directory(folder / "alone");
  fs::rename(folder / "opt/bin/render", folder / "alone/render");
  const Finished done = run_program({"alone/render", "--name", "fern", "-o", "a.jpg"}, folder.path());
  EXPECT_EQ(done.status, 1);
  EXPECT_THAT(done.err, testing::StartsWith("render: cannot load OpenImageIO"));
}

TEST(SlowInstall, GivesAProgramThatRendersItsExamples) {
  const TempFolder folder;
  const Finished done =
      run_program({"cmake", "--install", render_program().parent_path(), "--prefix", folder / "opt"});
  ASSERT_EQ(done.status, 0) << done.err;
  check_installation(folder, "opt");
}

// The program and its CMakeLists.txt are those of the manual.
TEST(SlowInstall, AProgramBuildsAgainstThePackageAndGetsTheCommandsPixels) {
  const TempFolder folder;
  const std::string page = contents_of(source_path("docs/libraries.md"));
  for (const auto& [fence, file] :
       {std::pair("```cmake\n", "CMakeLists.txt"), std::pair("```cpp\n", "main.cpp")}) {
    const size_t start = page.find('\n', page.find(fence)) + 1;
    folder.write(file, page.substr(start, page.find("```", start) - start));
  }
  for (const Words& step :
       {Words{"cmake", "--install", render_program().parent_path(), "--prefix", folder / "opt"},
        Words{"cmake", "-G", "Ninja", "-B", "build", "-DCMAKE_PREFIX_PATH=" + (folder / "opt").string()},
        Words{"cmake", "--build", "build"}, Words{"build/fern"},
        Words{"opt/bin/render", "--name", "fern", "--resolution", "160x90", "--spp", "4", "-o",
              "command.exr"}}) {
    const Finished done = run_program(step, folder.path());
    ASSERT_EQ(done.status, 0) << done.out << done.err;
  }
  EXPECT_EQ(read_raster(folder / "fern.exr"), read_raster(folder / "command.exr"));
  EXPECT_EQ(read_picture(folder / "fern.jpg").width, 160);
}

TEST(SlowInstall, SoDoesTheDebianPackageWhichNamesItsLibraries) {
  const TempFolder folder;
  const Finished done =
      run_program({"cpack", "--config", render_program().replace_filename("CPackConfig.cmake"), "-D",
                   "CPACK_DEBIAN_FILE_NAME=frond.deb"},
                  folder.path());
  ASSERT_EQ(done.status, 0) << done.out << done.err;
  const std::string fields = run_program({"dpkg-deb", "--field", folder / "frond.deb"}).out;
  for (const char* part :
       {"Package: frond\n", "libembree", "libopenimageio", "libsdl2", "fonts-dejavu-core"}) {
    EXPECT_THAT(fields, HasSubstr(part));
  }
  ASSERT_EQ(run_program({"dpkg-deb", "--extract", folder / "frond.deb", folder / "root"}).status, 0);
  check_installation(folder, "root/usr");
}

}  // namespace frond::test::install_test
