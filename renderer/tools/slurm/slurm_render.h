// A render or a sweep, spread over a Slurm cluster.
#pragma once

#include "renderer/tools/job/plan.h"
#include "renderer/tools/slurm/slurm.h"

namespace frond {

// Checks the job and submits it: an image as shards that are then merged, a sweep as frames and then their
// sheet. Checkpoints and logs go to a folder beside the first output, where the same job finds them again.
SlurmJobs submit_job(const Job& job, std::optional<int> threads, const SlurmRequest& request,
                     Reporter& reporter);

}  // namespace frond
