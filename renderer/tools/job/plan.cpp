#include "renderer/tools/job/plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "renderer/driver/driver.h"
#include "renderer/image/image_file.h"
#include "renderer/image/lettering.h"
#include "scene/base/hash.h"
#include "scene/base/text.h"
#include "scene/compile/sweep.h"

namespace frond {
namespace {

using FilePaths = std::vector<std::filesystem::path>;

std::filesystem::path with_suffix(const std::filesystem::path& path, const std::string& suffix) {
  return path.parent_path() / (path.stem().string() + suffix);
}

std::filesystem::path in_frame(const std::filesystem::path& path, int number) {
  if (number == 0 || !path.has_filename()) return path;
  return with_suffix(path, fmt::format("-{:03}{}", number, path.extension().string()));
}

// The outputs' names, before a frame's number or a shard's is added.
FilePaths plain_outputs(const Job& job, const Scene& scene) {
  if (!job.outputs.empty()) return job.outputs;
  if (!scene.output.empty()) return scene.output;
  const std::string stem = job.input.file.empty() ? job.input.entry : job.input.file.stem().string();
  return {stem + ".exr", stem + ".png"};
}

FilePaths frame_outputs(const Job& job, const Scene& scene, int number) {
  FilePaths outputs = plain_outputs(job, scene);
  if (const auto movie = std::ranges::find_if(outputs, is_movie); movie != outputs.end() && number == 0)
    throw InputError("cannot write " + movie->string() +
                     ": a film needs frames: give --sweep or --turntable, or a `sweep` in the scene");
  std::erase_if(outputs, is_movie);
  for (std::filesystem::path& path : outputs) {
    check_format(path, layout_for(scene));
    path = in_frame(path, number);
  }
  if (!job.shard || outputs.empty()) return outputs;
  if (job.outputs.empty()) {
    return {
        with_suffix(outputs.front(), fmt::format("-shard-{}-of-{}.exr", job.shard->index, job.shard->count))};
  }
  const auto is_exr = [](const auto& path) { return image_format(path) == ImageFormat::kExr; };
  if (std::ranges::none_of(outputs, is_exr)) {
    throw InputError("--shard needs an output that ends in .exr, since `render merge` reads nothing else");
  }
  return outputs;
}

FilmLayout frame_layout(const Job& job, const Scene& scene) {
  FilmLayout layout = layout_for(scene);
  layout.window = job.crop.value_or(layout.window);
  layout.shard = job.shard.value_or(Shard{});
  if (!is_valid(layout)) {
    throw InputError(fmt::format("--crop {} does not lie within the image, which is {}x{}",
                                 to_string(layout.window), layout.width, layout.height));
  }
  return layout;
}

Frame make_frame(const Job& job, Scene scene, int number, std::string label) {
  const FilmLayout layout = frame_layout(job, scene);
  const FilePaths outputs = frame_outputs(job, scene, number);
  return {number, std::move(label), std::move(scene), layout, outputs, in_frame(job.checkpoint, number)};
}

// The sweep's paths, each joined to its value in that frame.
std::vector<std::string> sweep_settings(const std::vector<SweepPath>& sweep, int number, const char* equals) {
  std::vector<std::string> settings;
  settings.reserve(sweep.size());
  for (const SweepPath& swept : sweep)
    settings.push_back(swept.path + equals + swept.values[static_cast<size_t>(number - 1)]);
  return settings;
}

// The digest in the names of a movie's frames. It covers all the scenes, since they share their defaults. If
// it were computed differently, the frames that are stored would no longer be found.
std::uint64_t digest_of_all(const Job& job, std::span<const Scene> scenes) {
  std::string facts = fmt::format("{} {} {}", program_version(), job.time_limit.value_or(0),
                                  to_string(job.crop.value_or(Rect())));
  for (const Scene& scene : scenes) {
    const Record record = record_for(scene);
    facts += fmt::format("\n{} {} {} {} {}", record.fingerprint, record.samples, record.tone.exposure,
                         static_cast<int>(record.tone.curve), record.denoise);
  }
  return hash_bytes(facts);
}

void plan_movie(JobPlan& plan, const Job& job, std::uint64_t digest) {
  if (job.shard) throw InputError("a film is shared out by frames, not by --shard; use --frame or --slurm");
  Movie& movie = plan.movie;
  movie.fps = job.fps.value_or(movie.fps);
  movie.layout = plan.frames.front().layout;
  for (Frame& frame : plan.frames) {
    if (frame.layout.window != movie.layout.window || frame.layout.alpha != movie.layout.alpha)
      throw InputError("all the frames of a film must have one size, and be transparent or not alike");
    frame.movie_frame = add_movie_frame(movie, frame.number, digest);
  }
  check_movie_formats(movie, plan.notes);
}

// The frames share their defaults, so every value of the sweep is loaded even for --frame.
JobPlan sweep_frames(const Job& job, const std::vector<SweepPath>& sweep, int length, FileCache& cache) {
  const auto is_wanted = [&](int number) { return job.frame.value_or(number) == number; };
  std::vector<Scene> scenes;
  std::vector<int> numbers;
  for (int number = 1; number <= length; ++number) {
    SceneInput input = job.input;
    input.overrides.emplace_back("sweep=none");  // or the scene's own would be checked again for each frame
    std::ranges::copy(sweep_settings(sweep, number, "="), std::back_inserter(input.overrides));
    try {
      scenes.push_back(load_input(input, &cache));
      numbers.push_back(number);
    } catch (const InputError&) {
      if (is_wanted(number)) throw;
    }
  }
  JobPlan plan;
  std::ranges::copy_if(plain_outputs(job, scenes.front()), std::back_inserter(plan.movie.files), is_movie);
  share_defaults(scenes, plan.movie.files.empty() && !job.turntable ? Detail::kByImage : Detail::kSteady);
  const std::uint64_t digest = digest_of_all(job, scenes);
  for (size_t i = 0; i < scenes.size(); ++i) {
    if (!is_wanted(numbers[i])) continue;
    const std::string label = fmt::to_string(fmt::join(sweep_settings(sweep, numbers[i], " = "), "\n"));
    plan.frames.push_back(make_frame(job, std::move(scenes[i]), numbers[i], label));
  }
  if (!plan.movie.files.empty()) plan_movie(plan, job, digest);
  if (job.frame) plan.movie.files.clear();
  return plan;
}

SweepPath turntable_sweep(const Scene& scene, int frames) {
  if (scene.flame || scene.camera.projection == Projection::kOblique)
    throw InputError(scene.flame
                         ? "a flat flame has no vertical to turn about; sweep flame.rotate or flame.yaw"
                         : "an oblique camera cannot turn; sweep its angles");
  SweepPath sweep{"camera.orbit", {}};
  for (int i = 0; i < frames; ++i)
    sweep.values.push_back(fmt::format("{:.15g}", scene.camera.orbit + 360.0 * i / frames));
  return sweep;
}

int sweep_length(const std::vector<SweepPath>& sweep) {
  const SweepPath& first = sweep.front();
  std::set<std::string> seen;
  for (const SweepPath& swept : sweep) {
    if (!seen.insert(lowercase(swept.path)).second) throw InputError(swept.path + " is swept twice");
    if (swept.values.size() != first.values.size()) {
      throw InputError(fmt::format("the paths of a sweep move in step, but {} has {} values and {} has {}",
                                   first.path, first.values.size(), swept.path, swept.values.size()));
    }
  }
  return static_cast<int>(first.values.size());
}

JobPlan plan_sweep(const Job& job, const std::vector<SweepPath>& sweep, FileCache& cache) {
  const int length = sweep_length(sweep);
  if (job.frame > length)
    throw InputError(fmt::format("--frame {}: the sweep has {} values", *job.frame, length));
  JobPlan plan = sweep_frames(job, sweep, length, cache);
  if (!job.frame && !job.shard && plan.movie.files.empty()) {
    plan.sheet = with_suffix(plain_outputs(job, plan.frames.front().scene).front(), "-sheet.png");
  }
  for (const SweepPath& swept : sweep) {
    for (const std::string& given : job.input.overrides) {
      if (given.starts_with(swept.path + '=')) plan.notes.push_back("the sweep replaces " + given);
    }
  }
  return plan;
}

JobPlan plan_frames(const Job& job) {
  FileCache cache;
  if (!job.sweep.empty() && !job.turntable) return plan_sweep(job, job.sweep, cache);
  Scene scene = load_input(job.input, &cache);
  std::vector<SweepPath> sweep = job.sweep.empty() && !job.turntable ? scene.sweep : job.sweep;
  if (job.turntable) sweep.push_back(turntable_sweep(scene, *job.turntable));
  if (!sweep.empty()) {
    JobPlan plan = plan_sweep(job, sweep, cache);
    if (job.turntable && !scene.sweep.empty())
      plan.notes.emplace_back("the turntable replaces the scene's sweep");
    return plan;
  }
  if (job.frame) throw InputError("--frame picks a value of a sweep, and there is no sweep");
  return {.frames = {make_frame(job, std::move(scene), 0, {})}};
}

}  // namespace

JobPlan plan_job(const Job& job) {
  JobPlan plan = plan_frames(job);
  const bool is_movie_job = !plan.frames.front().movie_frame.empty();
  if (job.resume && job.checkpoint.empty() && !is_movie_job)
    throw InputError("--resume needs --checkpoint FILE");
  if (job.fps && !is_movie_job) throw InputError("--fps needs an output that ends in .mp4, .webm or .gif");
  return plan;
}

void check_plan(const JobPlan& plan, Reporter& reporter) {
  FilePaths outputs;
  FilePaths inputs;
  for (const Frame& frame : plan.frames) {
    outputs.insert(outputs.end(), frame.outputs.begin(), frame.outputs.end());
    if (!frame.checkpoint.empty()) outputs.push_back(frame.checkpoint);
    for (std::filesystem::path& file : files_read_by(frame.scene)) inputs.push_back(std::move(file));
  }
  if (!plan.sheet.empty()) outputs.push_back(plan.sheet);
  outputs.insert(outputs.end(), plan.movie.files.begin(), plan.movie.files.end());
  check_outputs(outputs, inputs);

  bool denoises = false;
  for (const Frame& frame : plan.frames) {
    for (const std::filesystem::path& output : frame.outputs) check_capacity(output, frame.layout.window);
    denoises = denoises || is_denoised_here(frame.scene, frame.layout);
  }
  check_ffmpeg(plan.movie);
  if (denoises) require_denoiser(reporter);
  if (!plan.sheet.empty()) check_lettering();
}

}  // namespace frond
