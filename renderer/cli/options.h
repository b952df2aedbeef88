// The options that several commands share, and readers for their values.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "renderer/cli/command.h"
#include "renderer/jobs/plan.h"

namespace frond {

// --name, --set, --spp, --resolution and --seed. The command adds its own positional for the file.
void add_scene_options(CliCommand& command, SceneInput& input);

// --set, --spp, --resolution and --seed alone.
void add_override_options(CliCommand& command, std::vector<std::string>& overrides);

struct RunOptions {
  std::optional<int> threads;
  bool quiet = false;
};

// -t and -q.
void add_run_options(CliCommand& command, RunOptions& options);

// Runs `work` with TBB on that many threads, or on all cores.
void with_threads(std::optional<int> threads, const std::function<void()>& work);

// These throw InputError, saying what was expected.
int whole_number_argument(const std::string& text, int least, int most);
double duration_argument(const std::string& text);  // in seconds, from "90", "90s", "5m", "1.5h" or "1h30m"
Rect crop_argument(const std::string& text);
Shard shard_argument(const std::string& text);

}  // namespace frond
