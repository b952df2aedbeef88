// The options that several commands share, and readers for their values.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "renderer/cli/command.h"
#include "renderer/tools/job/plan.h"
#include "scene/base/limits.h"

namespace frond {

CliCommand::Take store_path(std::filesystem::path& path);
CliCommand::Take append_path(std::vector<std::filesystem::path>& paths);

// SCENE, which is required unless --name gives a built-in code, and add_scene_options.
void add_scene_argument(CliCommand& command, SceneInput& input);

// --name, --time, --set, --spp, --resolution, --seed and --denoise. The command adds its own positional for
// the file.
void add_scene_options(CliCommand& command, SceneInput& input);

// --set, --spp, --resolution, --seed and --denoise alone.
void add_override_options(CliCommand& command, std::vector<std::string>& overrides);

inline constexpr std::string_view kDenoiseOverride = "image.denoise=true";

void add_sweep_option(CliCommand& command, std::vector<SweepPath>& sweep);

struct RunOptions {
  std::optional<int> threads;
  bool quiet = false;
};

void add_threads_option(CliCommand& command, std::optional<int>& threads);

// -t and -q.
void add_run_options(CliCommand& command, RunOptions& options);

// Runs `work` with TBB on that many threads, or on all the cores that the CPU quota allows; on fewer, with a
// note, if `ulimit` leaves no room.
void with_threads(std::optional<int> threads, const std::function<void()>& work);

// The same for a command's action, whose exit status it returns. SIGINT or SIGTERM ends the program with
// status 1.
int status_with_threads(std::optional<int> threads, const std::function<int()>& action);

// These throw InputError, saying what was expected.
int whole_number_argument(const std::string& text, int least, int most);
int limited_argument(const std::string& text, int least, const Limit& limit);  // an error names the limit
double duration_argument(const std::string& text);  // in seconds, from "90", "90s", "5m", "1.5h" or "1h30m"
Rect crop_argument(const std::string& text);
Shard shard_argument(const std::string& text);

}  // namespace frond
