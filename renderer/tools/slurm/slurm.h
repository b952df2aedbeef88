// An array job and one that follows it, through Slurm's own commands.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "renderer/driver/reporter.h"

namespace frond {

struct SlurmRequest {
  int tasks = 0;                     // --slurm; 0 to run here
  std::vector<std::string> options;  // --sbatch
};

// `task` and `finish` are shell code, which runs in the present folder.
struct SlurmBatch {
  std::string name;
  std::filesystem::path folder;  // exists, and gets slurm-task-N.log and slurm-finish.log
  int tasks = 1;
  std::string task;  // finds its number, from 1, in $SLURM_ARRAY_TASK_ID
  std::string finish;
  bool finish_after_failure = false;  // otherwise a failed task cancels it
};

// Each job is spelt as sbatch gives it: ID, or ID;CLUSTER.
struct SlurmJobs {
  std::string array;
  std::string finish;
  std::filesystem::path logs;
  std::vector<std::string> notices;  // what else sbatch said
};

std::string slurm_job_id(const std::string& job);

// `tasks`, or the most that the site allows in one array, with a note.
int tasks_within_array_limit(int tasks, Reporter& reporter);

// Submits both jobs or neither. The user's options apply to both, and override our defaults.
SlurmJobs submit_batch(const SlurmBatch& batch, const std::vector<std::string>& options);

// The arguments for one --sbatch: "-p big" is two. Throws InputError for one that we must set ourselves.
std::vector<std::string> sbatch_arguments(const std::string& option);

// Whether any of the jobs is still waiting or running. Throws if Slurm cannot say.
bool any_in_queue(const std::vector<std::string>& jobs);

// Quoted so that a shell passes on exactly these words.
std::string shell_words(const std::vector<std::string>& words);

// Shell code for a -t option, after a blank. The default is the cores that Slurm gave the task.
std::string threads_in_task(std::optional<int> threads);

}  // namespace frond
