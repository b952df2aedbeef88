#include "tests/renderer/cli/session.h"

#include <iterator>
#include <sstream>

#include "renderer/cli/commands.h"
#include "tests/renderer/films.h"

namespace frond::test {

CliSession::CliSession() {
  folder.write("scene.yaml", R"(image: {width: 50, height: 36, samples: 8}
camera: {position: [1.3, 0.9, 2.3], look_at: [0, 0.2, 0], fov: 38}
lights:
  - {type: point, position: [-3, 5, 4], intensity: 45}
  - {type: ambient, intensity: 0.35}
ground: {height: -0.4}
objects:
  - generator: {center: [0, 0, 0], radius: 1}
    depth: 3
    material: {color: [0.8, 0.35, 0.15]}
    ifs:
      maps:
        - {scale: 0.5, translate: [0, 0.5, 0]}
        - {scale: 0.5, translate: [0.5, -0.2, 0]}
        - {scale: 0.5, translate: [-0.25, -0.2, 0.4]}
        - {scale: 0.5, translate: [-0.25, -0.2, -0.4]}
)");
  std::filesystem::current_path(folder.path());
}

CliSession::~CliSession() {
  std::error_code ignored;
  std::filesystem::current_path(previous_, ignored);
}

Finished CliSession::call(const std::vector<std::string>& arguments) {
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  Finished done{.status = run_command_line(arguments)};
  done.err = testing::internal::GetCapturedStderr();
  done.out = testing::internal::GetCapturedStdout();
  return done;
}

Finished CliSession::call(const std::string& line) { return call(words_of(line)); }

std::string CliSession::succeed(const std::string& line) {
  const Finished done = call(line);
  EXPECT_EQ(done.status, 0) << line << '\n' << done.err;
  return done.out;
}

std::string CliSession::refuse(const std::string& line) {
  const Finished done = call(line);
  EXPECT_EQ(done.status, 2) << line << '\n' << done.err;
  return done.err;
}

std::vector<float> CliSession::pixels(const std::filesystem::path& exr) {
  return channels_of(read_part(exr).film);
}

std::vector<std::string> words_of(const std::string& line) {
  std::istringstream words(line);
  return {std::istream_iterator<std::string>(words), {}};
}

}  // namespace frond::test
