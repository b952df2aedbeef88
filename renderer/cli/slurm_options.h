// --slurm and --sbatch, which a render and a nightly run share.
#pragma once

#include "renderer/cli/command.h"
#include "renderer/driver/reporter.h"
#include "renderer/tools/slurm/slurm.h"

namespace frond {

void add_slurm_options(CliCommand& command, SlurmRequest& request);

// Throws InputError for --sbatch without --slurm.
bool wants_slurm(const SlurmRequest& request);

// The id of the last job goes to stdout, for scripts that wait on it.
void report_submission(const SlurmJobs& jobs, Reporter& reporter);

}  // namespace frond
