#include "renderer/driver/animation.h"

#include <fmt/core.h>

#include "scene/compile/sweep.h"

namespace frond {
namespace {

// The index, in the result of load_frames, of the scene at the animation's `time`.
int index_of_time(const Animation& animation) {
  const double exact = animation.time.value_or(0) * animation.fps, nearest = std::round(exact);
  const bool is_frame = nearest < animation.frames() && std::abs(exact - nearest) < 1e-6;
  return is_frame ? static_cast<int>(nearest) : animation.frames();
}

}  // namespace

std::string time_override(double seconds) { return fmt::format("animation.time={}", seconds); }

SceneLoader loader_for(const SceneInput& input, FileCache& cache) {
  return [input, &cache](const std::vector<std::string>& overrides) {
    SceneInput changed = input;
    std::ranges::copy(overrides, std::back_inserter(changed.overrides));
    return load_input(changed, &cache);
  };
}

std::vector<Scene> load_frames(const Animation& animation, const SceneLoader& load) {
  std::vector<Scene> scenes;
  for (int number = 1; number <= animation.frames(); ++number)
    scenes.push_back(load({time_override(animation.time_of(number))}));
  if (index_of_time(animation) == animation.frames()) scenes.push_back(load({}));
  // Wind alone changes no default.
  if (!animation.keyed.empty()) share_defaults(scenes, Detail::kSteady);
  return scenes;
}

Scene load_still(const SceneLoader& load) {
  Scene scene = load({});
  if (!scene.animation || scene.animation->keyed.empty()) return scene;
  Scene frame =
      std::move(load_frames(*scene.animation, load)[static_cast<size_t>(index_of_time(*scene.animation))]);
  frame.animation = scene.animation;
  return frame;
}

Scene load_still(const SceneInput& input) {
  FileCache cache;
  return load_still(loader_for(input, cache));
}

}  // namespace frond
