#include "renderer/cli/slurm_options.h"

#include <fmt/core.h>

#include "renderer/cli/console.h"
#include "renderer/cli/options.h"

namespace frond {

void add_slurm_options(CliCommand& command, SlurmRequest& request) {
  constexpr int kMostTasks = 10'000;
  command.option(
      "--slurm", "N", "Submit the work to Slurm as N tasks, and a job that puts them together",
      [&request](const std::string& n) { request.tasks = whole_number_argument(n, 1, kMostTasks); });
  command.option(
      "--sbatch", "OPTION", "Pass an option on to sbatch, as in --sbatch=--partition=long; repeatable",
      [&request](const std::string& option) {
        for (const std::string& word : sbatch_arguments(option)) request.options.push_back(word);
      },
      CliCommand::Times::kAny);
}

bool wants_slurm(const SlurmRequest& request) {
  if (request.tasks == 0 && !request.options.empty()) throw InputError("--sbatch needs --slurm N");
  return request.tasks > 0;
}

void report_submission(const SlurmJobs& jobs, Reporter& reporter) {
  for (const std::string& notice : jobs.notices) reporter.note(notice);
  reporter.status(fmt::format("submitted the array job {}, and job {} to follow it; the logs go to {}",
                              jobs.array, jobs.finish, jobs.logs.string()));
  print_output(slurm_job_id(jobs.finish) + "\n");
}

}  // namespace frond
