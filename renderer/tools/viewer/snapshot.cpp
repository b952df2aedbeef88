#include "renderer/tools/viewer/snapshot.h"

#include <fmt/format.h>

#include "renderer/image/image_file.h"
#include "renderer/tools/viewer/steering.h"
#include "scene/base/hash.h"
#include "scene/compile/compile.h"

namespace frond {
namespace {

// The steering as --set overrides, for the image's record, from which it can be rendered again.
std::vector<std::string> steering_overrides(const Steering& steering) {
  if (steering.scene.flame) {
    std::vector<std::string> overrides;
    for (const auto& [key, value] : flame_view_yaml(*steering.scene.flame))
      overrides.push_back(fmt::format("flame.{}={}", key, value));
    return overrides;
  }
  std::vector<std::string> overrides = steering.defaults;
  overrides.insert(overrides.begin(),
                   {"camera=" + camera_yaml(steering.scene.camera),
                    fmt::format("lights=[{}]", fmt::join(lights_yaml(steering.scene), ", "))});
  return overrides;
}

// An animation's keys would replace the steering, so their present values take their place.
std::vector<std::string> keys_as_overrides(const Scene& scene) {
  if (!scene.animation) return {};
  std::vector<std::string> overrides{fmt::format(
      "animation={{duration: {}, time: {}}}", scene.animation->duration, scene.animation->time.value_or(0))};
  for (const auto& [path, value] : scene.animation->keyed)
    overrides.push_back(fmt::format("{}={}", path, value));
  return overrides;
}

}  // namespace

Steering start_steering(const Scene& file) {
  const Scene scene = with_defaults(file);
  Steering steering{scene, scene};
  if (scene.sky && !file.sky) steering.defaults.push_back("sky=" + daylight_yaml(*scene.sky));
  if (scene.ground && !file.ground) steering.defaults.push_back("ground=" + plain_yaml(*scene.ground));
  return steering;
}

Steering reloaded(const Steering& earlier, const Scene& file) {
  Steering next = start_steering(file);
  if (file.flame && earlier.start.flame && file.flame->camera == earlier.start.flame->camera)
    next.scene.flame->camera = earlier.scene.flame->camera;
  if (file.flame || earlier.start.flame) return next;
  if (camera_yaml(next.start.camera) == camera_yaml(earlier.start.camera))
    next.scene.camera = earlier.scene.camera;
  if (lights_yaml(next.start) == lights_yaml(earlier.start)) next.scene.lights = earlier.scene.lights;
  return next;
}

std::string steering_yaml(const Steering& steering) {
  if (steering.scene.flame) {
    std::string text = "# under `flame`:\n";
    for (const auto& [key, value] : flame_view_yaml(*steering.scene.flame))
      text += fmt::format("  {}: {}\n", key, value);
    return text;
  }
  const std::vector<std::string> lights = lights_yaml(steering.scene);
  std::string text =
      fmt::format("camera: {}\nlights:{}\n", camera_yaml(steering.scene.camera), lights.empty() ? " []" : "");
  for (const std::string& light : lights) text += "  - " + light + "\n";
  for (std::string setting : steering.defaults) text += setting.replace(setting.find('='), 1, ": ") + "\n";
  return text;
}

std::filesystem::path save_snapshot(const Steering& steering, const Film& film, int samples) {
  Scene scene = steering.scene;
  scene.image.samples = samples;
  std::vector<std::string>& overrides = scene.provenance.overrides;
  std::vector<std::string> settings = keys_as_overrides(scene);
  std::ranges::copy(steering_overrides(steering), std::back_inserter(settings));
  for (const std::string& setting : settings) {
    overrides.push_back(setting);
    scene.provenance.digest = hash_bytes(setting, scene.provenance.digest);
  }
  overrides.insert(overrides.end(), {fmt::format("image.width={}", scene.image.width),
                                     fmt::format("image.height={}", scene.image.height),
                                     fmt::format("image.samples={}", samples)});

  const std::string stem = scene.provenance.file.empty() ? "built-in" : scene.provenance.file.stem().string();
  for (int number = 1;; ++number) {
    const std::string name = fmt::format("{}-view-{:03}", stem, number);
    const std::array<std::filesystem::path, 2> files{name + ".png", name + ".exr"};
    if (std::filesystem::exists(files[0]) || std::filesystem::exists(files[1])) continue;
    write_images(files, film, record_for(scene));
    return files[0];
  }
}

}  // namespace frond
