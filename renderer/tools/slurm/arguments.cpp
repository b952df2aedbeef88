#include "renderer/tools/slurm/arguments.h"

#include <fmt/format.h>

#include "renderer/film/record.h"
#include "scene/base/hash.h"

namespace frond {

std::string path_argument(const std::filesystem::path& path) {
  const bool is_plain = !path.string().starts_with('-') && (path.has_parent_path() || path.has_extension());
  return is_plain ? path : "." / path;
}

std::vector<std::string> job_arguments(const Job& job, std::optional<int> threads) {
  std::vector<std::string> words;
  if (!job.input.file.empty()) words.push_back(path_argument(job.input.file));
  if (!job.input.entry.empty()) words.push_back("--name=" + job.input.entry);
  for (const std::string& setting : job.input.overrides) words.push_back("--set=" + setting);
  for (const SweepPath& sweep : job.sweep)
    words.push_back(fmt::format("--sweep={}={}", sweep.path, fmt::join(sweep.values, ",")));
  for (const std::filesystem::path& output : job.outputs) words.push_back("--output=" + output.string());
  if (job.turntable) words.push_back(fmt::format("--turntable={}", *job.turntable));
  if (job.fps) words.push_back(fmt::format("--fps={}", *job.fps));
  if (job.poster) words.emplace_back("--poster");
  if (job.frame) words.push_back(fmt::format("--frame={}", *job.frame));
  if (job.crop) words.push_back("--crop=" + to_string(*job.crop));
  if (job.shard) words.push_back("--shard=" + to_string(*job.shard));
  if (job.time_limit) words.push_back(fmt::format("--time-limit={:f}", *job.time_limit));
  if (!job.checkpoint.empty()) {
    words.push_back("--checkpoint=" + job.checkpoint.string());
    words.push_back(fmt::format("--checkpoint-interval={:f}", job.checkpoint_interval));
  }
  if (job.resume) words.emplace_back("--resume");
  if (threads) words.push_back(fmt::format("--threads={}", *threads));
  return words;
}

std::string digest_of(const JobPlan& plan) {
  std::string facts;
  for (const Frame& frame : plan.frames) {
    const Record record = record_for(frame.scene);
    facts += fmt::format("{} {} {} {} {}\n", record.fingerprint, record.samples, record.tone.exposure,
                         static_cast<int>(record.tone.curve), to_string(frame.layout.window));
    if (record.denoise) facts += "denoise\n";
  }
  return fmt::format("{:016x}", hash_bytes(facts));
}

}  // namespace frond
