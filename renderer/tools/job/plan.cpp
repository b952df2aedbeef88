#include "renderer/tools/job/plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "renderer/driver/animation.h"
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
FilePaths plain_outputs(const Job& job, const Scene& scene, bool is_sequence = true) {
  if (!job.outputs.empty()) return job.outputs;
  FilePaths outputs = scene.output;
  if (scene.animation && !is_sequence) std::erase_if(outputs, is_movie);
  if (!outputs.empty()) return outputs;
  const std::string stem = job.input.file.empty() ? job.input.entry : job.input.file.stem().string();
  return {stem + ".exr", stem + ".png"};
}

FilePaths frame_outputs(const Job& job, const Scene& scene, int number) {
  FilePaths outputs = plain_outputs(job, scene, number > 0);
  if (const auto movie = std::ranges::find_if(outputs, is_movie); movie != outputs.end() && number == 0)
    throw InputError("cannot write " + movie->string() +
                     (scene.animation ? ": a film needs frames, and one still is asked for"
                                      : ": a film needs frames: give --sweep or --turntable, or a `sweep` or "
                                        "an `animation` in the scene"));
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

// The scenes are those of the frames with these numbers, and have shared their defaults.
JobPlan plan_sequence(const Job& job, std::vector<Scene> scenes, const std::vector<int>& numbers,
                      const std::function<std::string(int number)>& label_of) {
  const FilePaths outputs = plain_outputs(job, scenes.front());
  JobPlan plan;
  std::ranges::copy_if(outputs, std::back_inserter(plan.movie.files), is_movie);
  const std::uint64_t digest = digest_of_all(job, scenes);
  for (size_t i = 0; i < scenes.size(); ++i) {
    if (job.frame.value_or(numbers[i]) == numbers[i])
      plan.frames.push_back(make_frame(job, std::move(scenes[i]), numbers[i], label_of(numbers[i])));
  }
  if (!plan.movie.files.empty()) plan_movie(plan, job, digest);
  if (job.frame) plan.movie.files.clear();
  if (!job.frame && !job.shard && plan.movie.files.empty())
    plan.sheet = with_suffix(outputs.front(), "-sheet.png");
  return plan;
}

// The frames share their defaults, so every value of the sweep is loaded even for --frame.
JobPlan sweep_frames(const Job& job, const std::vector<SweepPath>& sweep, int length,
                     const SceneLoader& load) {
  std::vector<Scene> scenes;
  std::vector<int> numbers;
  for (int number = 1; number <= length; ++number) {
    std::vector<std::string> settings = sweep_settings(sweep, number, "=");
    // Or the scene's own would be checked again for each frame.
    settings.insert(settings.begin(), "sweep=none");
    try {
      scenes.push_back(load(settings));
      numbers.push_back(number);
    } catch (const InputError&) {
      if (job.frame.value_or(number) == number) throw;
    }
  }
  const bool is_steady = job.turntable || std::ranges::any_of(plain_outputs(job, scenes.front()), is_movie);
  share_defaults(scenes, is_steady ? Detail::kSteady : Detail::kByImage);
  return plan_sequence(job, std::move(scenes), numbers, [&](int number) {
    return fmt::to_string(fmt::join(sweep_settings(sweep, number, " = "), "\n"));
  });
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

// Notes each override of that path, which its sweep or its keys replace.
void note_replaced(const Job& job, const std::string& path, const char* by, JobPlan& plan) {
  for (const std::string& given : job.input.overrides) {
    if (given.starts_with(path + '=') || given.starts_with(path + '.'))
      plan.notes.push_back(fmt::format("the {} replaces {}", by, given));
  }
}

JobPlan plan_sweep(const Job& job, const std::vector<SweepPath>& sweep, const SceneLoader& load) {
  const int length = sweep_length(sweep);
  if (job.frame > length)
    throw InputError(fmt::format("--frame {}: the sweep has {} values", *job.frame, length));
  JobPlan plan = sweep_frames(job, sweep, length, load);
  for (const SweepPath& swept : sweep) note_replaced(job, swept.path, "sweep", plan);
  if (const std::optional<Animation>& animation = plan.frames.front().scene.animation) {
    for (const auto& [path, value] : animation->keyed) {
      if (std::ranges::count(sweep, path, &SweepPath::path) > 0)
        throw InputError(path + " has keys in the animation, and cannot be swept too");
    }
    if (!animation->time)
      plan.notes.emplace_back("the sweep shows the animation at its start; --time picks another");
  }
  return plan;
}

JobPlan plan_still(const Job& job, Scene scene) {
  if (job.frame) {
    throw InputError(scene.animation
                         ? "--frame and --time each pick a frame; give only one"
                         : "--frame picks a value of a sweep, and there is no sweep or animation");
  }
  return {.frames = {make_frame(job, std::move(scene), 0, {})}};
}

JobPlan plan_animation(Job job, Animation animation, FileCache& cache) {
  if (job.fps) job.input.overrides.push_back(fmt::format("animation.fps={}", *job.fps));
  if (job.fps) animation = *load_input(job.input, &cache).animation;
  job.fps = animation.fps;
  if (job.poster && !animation.time) {
    animation.time = animation.time_of(animation.frames() / 2 + 1);
    job.input.overrides.push_back(time_override(*animation.time));
  }
  const SceneLoader load = loader_for(job.input, cache);
  if (animation.time) return plan_still(job, load_still(load));
  if (job.frame > animation.frames())
    throw InputError(fmt::format("--frame {}: the animation has {} frames", *job.frame, animation.frames()));
  std::vector<int> numbers(static_cast<size_t>(animation.frames()));
  std::iota(numbers.begin(), numbers.end(), 1);
  JobPlan plan = plan_sequence(job, load_frames(animation, load), numbers, [&](int number) {
    return fmt::format("{:.6g} s", animation.time_of(number));
  });
  plan.is_animation = true;
  return plan;
}

JobPlan plan_frames(const Job& job) {
  FileCache cache;
  const SceneLoader load = loader_for(job.input, cache);
  if (!job.sweep.empty() && !job.turntable) return plan_sweep(job, job.sweep, load);
  Scene scene = load({});
  std::vector<SweepPath> sweep = job.sweep.empty() && !job.turntable ? scene.sweep : job.sweep;
  if (job.turntable) sweep.push_back(turntable_sweep(scene, *job.turntable));
  if (!sweep.empty()) {
    JobPlan plan = plan_sweep(job, sweep, load);
    if (job.turntable && !scene.sweep.empty())
      plan.notes.emplace_back("the turntable replaces the scene's sweep");
    return plan;
  }
  if (!scene.animation) return plan_still(job, std::move(scene));
  JobPlan plan = plan_animation(job, *scene.animation, cache);
  for (const auto& [path, value] : scene.animation->keyed) note_replaced(job, path, "animation", plan);
  return plan;
}

}  // namespace

JobPlan plan_job(const Job& job) {
  JobPlan plan = plan_frames(job);
  const bool is_movie_job = !plan.frames.front().movie_frame.empty();
  if (job.resume && job.checkpoint.empty() && !is_movie_job && !plan.is_animation)
    throw InputError("--resume needs --checkpoint FILE");
  if (job.fps && !is_movie_job && !plan.frames.front().scene.animation)
    throw InputError("--fps needs an output that ends in .mp4, .webm or .gif");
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
