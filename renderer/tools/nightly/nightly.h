// Nightly runs, here or through Slurm.
#pragma once

#include "renderer/driver/reporter.h"
#include "renderer/film/layout.h"
#include "renderer/tools/nightly/report.h"
#include "renderer/tools/slurm/slurm.h"

namespace frond {

struct NightlySettings {
  std::filesystem::path program;  // the `render` that draws each scene
  std::filesystem::path scenes;
  std::filesystem::path gallery;
  std::vector<std::string> overrides;  // PATH=VALUE, for every scene
  std::optional<int> threads;
  double timeout = 3600;               // in seconds, for each scene
  std::optional<double> memory_limit;  // in bytes, for each scene. Default: most of what there is
  int keep = 14;                       // nights
};

// Renders every scene and publishes the night. Scenes that fail are in the report; other failures throw.
NightReport run_nightly(const NightlySettings& settings, Reporter& reporter);

// Opens a night, and submits an array that runs `--task` and a job that then runs `--publish`.
SlurmJobs submit_nightly(const NightlySettings& settings, const SlurmRequest& request, Reporter& reporter);

void run_nightly_task(const NightlySettings& settings, const Shard& share, Reporter& reporter);
NightReport publish_nightly(const NightlySettings& settings, Reporter& reporter);

}  // namespace frond
