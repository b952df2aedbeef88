#include "renderer/driver/job.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "renderer/image/image_file.h"
#include "renderer/platform/atomic_file.h"
#include "renderer/tools/movie/movie.h"
#include "scene/base/hash.h"
#include "scene/base/text.h"
#include "scene/compile/sweep.h"
#include "scene/formats/flame_file.h"
#include "scene/yaml/load.h"

namespace frond {
namespace {

using Paths = std::vector<std::filesystem::path>;

std::filesystem::path with_suffix(const std::filesystem::path& path, const std::string& suffix) {
  return path.parent_path() / (path.stem().string() + suffix);
}

std::filesystem::path in_frame(const std::filesystem::path& path, int number) {
  if (number == 0 || !path.has_filename()) return path;
  return with_suffix(path, fmt::format("-{:03}{}", number, path.extension().string()));
}

// Before any number or shard is put in their names.
Paths plain_outputs(const Job& job, const Scene& scene) {
  if (!job.outputs.empty()) return job.outputs;
  if (!scene.output.empty()) return scene.output;
  const std::string stem = job.input.file.empty() ? job.input.entry : job.input.file.stem().string();
  return {stem + ".exr", stem + ".png"};
}

Paths frame_outputs(const Job& job, const Scene& scene, int number) {
  Paths outputs = plain_outputs(job, scene);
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
  if (std::none_of(outputs.begin(), outputs.end(), is_exr)) {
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
  Frame frame{.number = number,
              .label = std::move(label),
              .layout = frame_layout(job, scene),
              .outputs = frame_outputs(job, scene, number),
              .checkpoint = in_frame(job.checkpoint, number)};
  frame.scene = std::move(scene);
  return frame;
}

Scene swept_scene(const Job& job, const std::vector<SweepPath>& sweep, int number) {
  SceneInput input = job.input;
  // Left in, the scene's sweep would be checked again, on top of this frame's values.
  input.overrides.emplace_back("sweep=none");
  for (const SweepPath& swept : sweep)
    input.overrides.push_back(swept.path + '=' + swept.values[static_cast<size_t>(number - 1)]);
  return load_input(input);
}

std::string sweep_label(const std::vector<SweepPath>& sweep, int number) {
  std::string label;
  for (const SweepPath& swept : sweep) {
    label += fmt::format("{}{} = {}", label.empty() ? "" : "\n", swept.path,
                         swept.values[static_cast<size_t>(number - 1)]);
  }
  return label;
}

// The defaults suit the whole sweep, so every value is read even for one frame.
// Each image of a sweep reads its files anew, and a thousand copies of a mesh might not fit.
void share_inputs(Scene& scene, const Scene& earlier) {
  const auto share = [](auto& own, const auto& other) {
    if (own && other && *own == *other) own = other;
  };
  for (size_t i = 0; i < std::min(scene.objects.size(), earlier.objects.size()); ++i)
    share(scene.objects[i].spec.mesh, earlier.objects[i].spec.mesh);
  if (scene.ground && scene.ground->terrain && earlier.ground && earlier.ground->terrain)
    share(scene.ground->terrain->heights, earlier.ground->terrain->heights);
}

// Each frame's defaults depend on all the others.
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

JobPlan sweep_frames(const Job& job, const std::vector<SweepPath>& sweep, int length) {
  const auto is_wanted = [&](int number) { return job.frame.value_or(number) == number; };
  std::vector<Scene> scenes;
  std::vector<int> numbers;
  for (int number = 1; number <= length; ++number) {
    try {
      scenes.push_back(swept_scene(job, sweep, number));
      numbers.push_back(number);
      if (scenes.size() > 1) share_inputs(scenes.back(), scenes[scenes.size() - 2]);
    } catch (const InputError&) {
      if (is_wanted(number)) throw;
    }
  }
  JobPlan plan;
  std::ranges::copy_if(plain_outputs(job, scenes.front()), std::back_inserter(plan.movies), is_movie);
  share_defaults(scenes, plan.movies.empty() && !job.turntable ? Detail::kByImage : Detail::kSteady);
  const std::uint64_t digest = digest_of_all(job, scenes);
  for (size_t i = 0; i < scenes.size(); ++i) {
    if (is_wanted(numbers[i]))
      plan.frames.push_back(
          make_frame(job, std::move(scenes[i]), numbers[i], sweep_label(sweep, numbers[i])));
  }
  if (!plan.movies.empty()) plan_movie(plan, job, digest);
  if (job.frame) plan.movies.clear();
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

JobPlan plan_sweep(const Job& job, const std::vector<SweepPath>& sweep) {
  const int length = sweep_length(sweep);
  if (job.frame > length)
    throw InputError(fmt::format("--frame {}: the sweep has {} values", *job.frame, length));
  JobPlan plan = sweep_frames(job, sweep, length);
  if (!job.frame && !job.shard && plan.movies.empty()) {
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
  if (!job.sweep.empty() && !job.turntable) return plan_sweep(job, job.sweep);
  Scene scene = load_input(job.input);
  std::vector<SweepPath> sweep = job.sweep.empty() && !job.turntable ? scene.sweep : job.sweep;
  if (job.turntable) sweep.push_back(turntable_sweep(scene, *job.turntable));
  if (!sweep.empty()) {
    JobPlan plan = plan_sweep(job, sweep);
    if (job.turntable && !scene.sweep.empty())
      plan.notes.emplace_back("the turntable replaces the scene's sweep");
    return plan;
  }
  if (job.frame) throw InputError("--frame picks a value of a sweep, and there is no sweep");
  return {.frames = {make_frame(job, std::move(scene), 0, {})}};
}

}  // namespace

Scene load_input(const SceneInput& input) {
  const bool is_code = input.file.empty() || is_flame_file(input.file) || extension_of(input.file) == ".ifs";
  if (!is_code && !input.entry.empty()) {
    throw InputError("--name picks an entry of an .ifs file or a flame file, and " + input.file.string() +
                     " is not one");
  }
  const std::optional entry = input.entry.empty() ? std::nullopt : std::optional(input.entry);
  return with_heights(is_code ? scene_for_ifs(input.file, entry, input.overrides)
                              : load_scene(input.file, input.overrides));
}

Scene with_heights(Scene scene) {
  if (!scene.ground || !scene.ground->terrain || scene.ground->terrain->image.empty()) return scene;
  Terrain& terrain = *scene.ground->terrain;
  try {
    terrain.heights = std::make_shared<const Raster>(read_heights(terrain.image));
  } catch (const InputError& error) {
    throw InputError(terrain.place, error.cause());
  }
  return scene;
}

JobPlan plan_job(const Job& job) {
  JobPlan plan = plan_frames(job);
  const bool is_movie_job = !plan.frames.front().still.empty();
  if (job.resume && job.checkpoint.empty() && !is_movie_job)
    throw InputError("--resume needs --checkpoint FILE");
  if (job.fps && !is_movie_job) throw InputError("--fps needs an output that ends in .mp4, .webm or .gif");
  return plan;
}

Paths files_read_by(const Scene& scene) {
  Paths files = scene.provenance.inputs;
  files.push_back(scene.provenance.file);
  return files;
}

void check_outputs(const JobPlan& plan) {
  Paths outputs;
  Paths inputs;
  for (const Frame& frame : plan.frames) {
    outputs.insert(outputs.end(), frame.outputs.begin(), frame.outputs.end());
    if (!frame.checkpoint.empty()) outputs.push_back(frame.checkpoint);
    for (std::filesystem::path& file : files_read_by(frame.scene)) inputs.push_back(std::move(file));
  }
  if (!plan.sheet.empty()) outputs.push_back(plan.sheet);
  outputs.insert(outputs.end(), plan.movies.begin(), plan.movies.end());
  check_outputs(outputs, inputs);
}

void check_outputs(const Paths& outputs, const Paths& inputs) {
  std::set<std::filesystem::path> read;
  for (const std::filesystem::path& input : inputs) read.insert(resolved_path(input));
  std::set<std::filesystem::path> written;
  for (const std::filesystem::path& output : outputs) {
    check_writable(output);
    const std::filesystem::path file = resolved_path(output);
    if (std::filesystem::is_other(output)) continue;
    if (read.contains(file)) throw InputError("cannot write " + output.string() + ": it is also an input");
    if (!written.insert(file).second) throw InputError(output.string() + " would be written twice");
  }
}

}  // namespace frond
