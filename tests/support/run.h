// Runs the built `render`, or another program, as a user would.
//
//   const Finished done = run_render({"scene.yaml", "-o", "out.png"}, folder.path());  // status, out, err
//
//   Process job(render_command({"scene.yaml", "--checkpoint", "state"}, folder.path()));
//   ASSERT_TRUE(eventually([&] { return std::filesystem::exists(folder / "state"); }));
//   job.send(SIGTERM);
//   const Finished stopped = job.wait(kPatience);
#pragma once

#include <functional>

#include "renderer/platform/process.h"

namespace frond::test {

// Only ends a hang: it is far more than any test needs on a busy machine.
inline constexpr ProcessLimits kPatience{.seconds = 300};

std::filesystem::path render_program();
Invocation render_command(std::vector<std::string> arguments, const std::filesystem::path& folder = {});

Finished run_render(std::vector<std::string> arguments, const std::filesystem::path& folder = {});
Finished run_program(std::vector<std::string> arguments, const std::filesystem::path& folder = {});

// Asks again and again until the answer is yes, or the time is up.
bool eventually(const std::function<bool()>& holds, double seconds = 120);

}  // namespace frond::test
