#include "tests/support/run.h"

#include <thread>

namespace frond::test {

std::filesystem::path render_program() { return this_program().replace_filename("render"); }

Invocation render_command(std::vector<std::string> arguments, const std::filesystem::path& folder) {
  arguments.insert(arguments.begin(), render_program());
  return {std::move(arguments), folder};
}

Finished run_render(std::vector<std::string> arguments, const std::filesystem::path& folder) {
  return run_command(render_command(std::move(arguments), folder), kPatience);
}

Finished run_program(std::vector<std::string> arguments, const std::filesystem::path& folder) {
  return run_command({std::move(arguments), folder}, kPatience);
}

bool eventually(const std::function<bool()>& holds, double seconds) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  while (!holds()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
}

}  // namespace frond::test
