#include "renderer/tools/slurm/slurm.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "renderer/platform/process.h"
#include "scene/base/error.h"
#include "scene/base/number.h"
#include "scene/base/text.h"

namespace frond {
namespace {

std::string with_replaced(std::string_view text, char letter, std::string_view by) {
  std::string result;
  for (const char c : text) result += c == letter ? by : std::string_view(&c, 1);
  return result;
}

// In a log's path, sbatch expands % patterns, unless there is a backslash; then all tasks share one log.
std::string log_option(const std::filesystem::path& folder, const std::string& name, bool numbered) {
  const std::string path = std::filesystem::absolute(folder / name);
  if (path.find('\\') != std::string::npos) return "--output=" + with_replaced(path, '\\', "\\\\") + ".log";
  return "--output=" + with_replaced(path, '%', "%%") + (numbered ? "-%a.log" : ".log");
}

std::vector<std::string> filled_lines(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(with_replaced(text, '\r', ""));
  for (std::string line; std::getline(stream, line);) {
    if (!trimmed(line).empty()) lines.emplace_back(trimmed(line));
  }
  return lines;
}

bool names_a_job(const std::string& line) {
  return is_digits(slurm_job_id(line)) && line.find(' ') == std::string::npos;
}

// Adds --clusters before the last word, if the job is on a named cluster.
std::vector<std::string> on_cluster_of(const std::string& job, std::vector<std::string> words) {
  const size_t split = job.find(';');
  if (split != std::string::npos) words.insert(words.end() - 1, "--clusters=" + job.substr(split + 1));
  return words;
}

// Runs a Slurm command without the user's variables that start with `prefix`. SQUEUE_STATES, for one, could
// hide a job.
Finished run_without_defaults(std::vector<std::string> arguments, std::string_view prefix) {
  Invocation command{std::move(arguments)};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (text.starts_with(prefix)) command.environment.emplace(text.substr(0, text.find('=')), std::nullopt);
  }
  return run_command(command);
}

std::string sbatch(SlurmJobs& jobs, std::vector<std::string> ours_first,
                   const std::vector<std::string>& users, const std::vector<std::string>& ours_last,
                   const std::string& code) {
  std::vector<std::string> arguments = std::move(ours_first);
  arguments.insert(arguments.begin(), {"sbatch", "--parsable", "--requeue", "--open-mode=append"});
  arguments.insert(arguments.end(), users.begin(), users.end());
  arguments.insert(arguments.end(), ours_last.begin(), ours_last.end());
  // The trap makes the shell wait on SIGTERM, while `render` saves its checkpoint.
  arguments.push_back(fmt::format("--wrap=set -eu\ntrap 'exit 143' TERM\ncd {}\n{}",
                                  shell_words({std::filesystem::current_path()}), code));
  // SBATCH_ARRAY_INX would make an array of the finishing job too.
  const Finished done =
      run_command({.arguments = arguments, .environment = {{"SBATCH_ARRAY_INX", std::nullopt}}});
  // A site may print notices before or after the job's id, and they may start with digits.
  const std::vector<std::string> lines = filled_lines(done.out);
  const auto job = std::find_if(lines.rbegin(), lines.rend(), names_a_job);
  if (done.status != 0 || job == lines.rend()) {
    throw std::runtime_error(fmt::format("sbatch submitted no job:\n{}", trimmed(done.err + done.out)));
  }
  for (const std::string& line : filled_lines(done.err + '\n' + done.out)) {
    if (line != *job && std::ranges::count(jobs.notices, line) == 0) jobs.notices.push_back(line);
  }
  return *job;
}

}  // namespace

std::string slurm_job_id(const std::string& job) { return job.substr(0, job.find(';')); }

int tasks_within_array_limit(int tasks, Reporter& reporter) {
  std::string config;
  try {
    config = run_without_defaults({"scontrol", "show", "config"}, "SCONTROL_").out;
  } catch (const std::system_error&) {
    config.clear();  // a login node may have sbatch alone
  }
  const auto setting = [&](const char* name, int otherwise) {
    const size_t at = config.find('=', config.find(name));
    int value = 0;
    return at != std::string::npos && std::istringstream(config.substr(at + 1)) >> value ? value : otherwise;
  };
  constexpr int kDefaultArraySize = 1001;
  // An index must be below MaxArraySize, and ours start at 1.
  const int most =
      std::min(setting("MaxArraySize", kDefaultArraySize) - 1, setting("max_array_tasks", tasks));
  if (most < 1) throw InputError("--slurm needs job arrays, and this cluster's MaxArraySize allows none");
  if (tasks <= most) return tasks;
  reporter.note(fmt::format(
      "Slurm allows {} tasks in an array (MaxArraySize), so the work is shared among that many", most));
  return most;
}

SlurmJobs submit_batch(const SlurmBatch& batch, const std::vector<std::string>& options) {
  SlurmJobs jobs{.logs = batch.folder};
  jobs.array = sbatch(jobs, {"--job-name=" + batch.name, log_option(batch.folder, "slurm-task", true)},
                      options, {fmt::format("--array=1-{}", batch.tasks)}, batch.task);
  try {
    const char* condition = batch.finish_after_failure ? "afterany" : "afterok";
    jobs.finish = sbatch(
        jobs, {"--job-name=" + batch.name + "-finish", log_option(batch.folder, "slurm-finish", false)},
        options,
        on_cluster_of(jobs.array, {fmt::format("--dependency={}:{}", condition, slurm_job_id(jobs.array)),
                                   "--kill-on-invalid-dep=yes"}),
        batch.finish);
  } catch (const std::exception& error) {
    const Finished done =
        run_without_defaults(on_cluster_of(jobs.array, {"scancel", slurm_job_id(jobs.array)}), "SCANCEL_");
    if (done.status == 0) throw;
    throw std::runtime_error(fmt::format("{}\nthe array job {} is still queued, since scancel failed: {}",
                                         error.what(), jobs.array, trimmed(done.err)));
  }
  return jobs;
}

std::vector<std::string> sbatch_arguments(const std::string& option) {
  if (!option.starts_with('-')) {
    throw InputError("expected an option of sbatch, such as --partition=long");
  }
  const size_t end = option.find_first_of("= ");
  const std::string name = option.substr(0, end);
  // sbatch takes any start of a long option that tells it from the others.
  const auto is = [&](std::string_view whole, size_t least) {
    return name.size() >= least && whole.starts_with(name);
  };
  if (is("--array", 4) || name.starts_with("-a") || is("--wrap", 4)) {
    throw InputError(name + " is set by --slurm itself");
  }
  if (is("--quiet", 4) || name == "-Q")
    throw InputError(name + " would hide the job's id, which --slurm needs");
  if (end == std::string::npos || option[end] == '=') return {option};
  return {name, std::string(trimmed(std::string_view(option).substr(end)))};
}

bool any_in_queue(const std::vector<std::string>& jobs) {
  for (const std::string& job : jobs) {
    const std::string id = slurm_job_id(job);
    const Finished done = run_without_defaults(
        on_cluster_of(job, {"squeue", "--noheader", "--all", "--format=%i", "--jobs=" + id}), "SQUEUE_");
    if (done.status != 0 && done.err.find("Invalid job id") == std::string::npos) {
      throw std::runtime_error(
          fmt::format("cannot tell whether Slurm job {} has ended: {}", job, trimmed(done.err)));
    }
    // With --clusters there is a heading, even with --noheader.
    for (const std::string& line : filled_lines(done.out)) {
      if (line.substr(0, line.find('_')) == id) return true;
    }
  }
  return false;
}

std::string shell_words(const std::vector<std::string>& words) {
  std::string line;
  for (const std::string& word : words) {
    line += (line.empty() ? "'" : " '") + with_replaced(word, '\'', R"('\'')") + "'";
  }
  return line;
}

std::string threads_in_task(std::optional<int> threads) {
  return threads ? fmt::format(" -t {}", *threads) : R"( -t "${SLURM_CPUS_ON_NODE:-1}")";
}

}  // namespace frond
