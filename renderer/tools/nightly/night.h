// The three steps of a night. On one machine they follow each other; under Slurm each has its own process.
#pragma once

#include "renderer/driver/reporter.h"
#include "renderer/film/layout.h"
#include "renderer/tools/nightly/report.h"
#include "renderer/tools/nightly/settings.h"

namespace frond {

// Goes on with an unfinished night that had the same scenes, overrides and program, or else plans a new one.
// The caller holds the lock. Throws if an unfinished night still has jobs in Slurm's queue.
NightReport open_night(const NightlySettings& settings, Reporter& reporter);

// Renders and judges the scenes of the share that are not done yet. Shares may run at the same time.
void render_share(const NightlySettings& settings, const NightReport& night, const Shard& share,
                  Reporter& reporter);

// Gathers the results and publishes them. A scene without one has failed. The caller holds the lock.
NightReport close_night(const NightlySettings& settings, NightReport night, Reporter& reporter);

}  // namespace frond
