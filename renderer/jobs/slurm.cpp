#include "renderer/jobs/slurm.h"

#include <fmt/core.h>

#include <system_error>

#include "renderer/platform/process.h"
#include "scene/base/error.h"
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

std::string sbatch(std::vector<std::string> ours_first, const std::vector<std::string>& users,
                   const std::vector<std::string>& ours_last, const std::string& code) {
  std::vector<std::string> arguments = std::move(ours_first);
  arguments.insert(arguments.begin(), {"sbatch", "--parsable", "--requeue", "--open-mode=append"});
  arguments.insert(arguments.end(), users.begin(), users.end());
  arguments.insert(arguments.end(), ours_last.begin(), ours_last.end());
  // The trap makes the shell wait on SIGTERM, while `render` saves its checkpoint.
  arguments.push_back(fmt::format("--wrap=set -eu\ntrap 'exit 143' TERM\ncd {}\n{}",
                                  shell_words({std::filesystem::current_path()}), code));
  const Finished done = run_command({arguments});
  std::string job = done.out.substr(0, done.out.find_first_not_of("0123456789"));
  if (done.status != 0 || job.empty()) {
    throw std::runtime_error(fmt::format("sbatch submitted no job:\n{}", trimmed(done.err + done.out)));
  }
  return job;
}

}  // namespace

SlurmJobs submit_batch(const Batch& batch, const std::vector<std::string>& options) {
  SlurmJobs jobs{.logs = batch.folder};
  jobs.array = sbatch({"--job-name=" + batch.name, log_option(batch.folder, "slurm-task", true)}, options,
                      {fmt::format("--array=1-{}", batch.tasks)}, batch.task);
  try {
    const char* condition = batch.finish_after_failure ? "afterany" : "afterok";
    jobs.finish = sbatch(
        {"--job-name=" + batch.name + "-finish", log_option(batch.folder, "slurm-finish", false)}, options,
        {fmt::format("--dependency={}:{}", condition, jobs.array), "--kill-on-invalid-dep=yes"},
        batch.finish);
  } catch (const std::exception&) {
    run_command({{"scancel", jobs.array}});
    throw;
  }
  return jobs;
}

std::vector<std::string> sbatch_arguments(const std::string& option) {
  if (!option.starts_with('-')) {
    throw InputError("expected an option of sbatch, such as --partition=long");
  }
  const size_t end = option.find_first_of("= ");
  const std::string name = option.substr(0, end);
  if (name == "--array" || name.starts_with("-a") || name == "--wrap") {
    throw InputError(name + " is set by --slurm itself");
  }
  if (end == std::string::npos || option[end] == '=') return {option};
  return {name, std::string(trimmed(std::string_view(option).substr(end)))};
}

bool any_in_queue(const std::vector<std::string>& jobs) {
  for (const std::string& job : jobs) {
    const Finished done = run_command({{"squeue", "--noheader", "--format=%i", "--jobs=" + job}});
    if (done.status != 0 && done.err.find("Invalid job id") == std::string::npos) {
      throw std::runtime_error(
          fmt::format("cannot tell whether Slurm job {} has ended: {}", job, trimmed(done.err)));
    }
    if (!done.out.empty()) return true;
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
