#include "tests/support/studio.h"

#include <nlohmann/json.hpp>

namespace frond::test {

std::string tiny_scene(const std::string& color, const std::string& more) {
  return R"(image: {width: 32, height: 24, samples: 4}
camera: {position: [0, 1, 4], look_at: [0, 0, 0], fov: 35}
lights: [{type: point, position: [-3, 4, 4], intensity: 30}, {type: ambient, intensity: 0.3}]
objects:
  - ifs: {maps: [{scale: 0.5, translate: [-0.5, -0.3, 0]}, {scale: 0.5, translate: [0.5, -0.3, 0]},
                 {scale: 0.5, translate: [0, 0.5, 0]}]}
    generator: {center: [0, 0, 0], radius: 1}
    depth: 1
    material: {color: )" +
         color + "}\n" + more;
}

std::string endless_scene() {
  std::string text = tiny_scene();
  return text.replace(0, text.find('\n'), "image: {width: 256, height: 256, samples: 1000000}");
}

Invocation Studio::night_command(std::vector<std::string> options) const {
  options.insert(options.begin(), {"nightly", "scenes", "--out", "gallery"});
  return render_command(options, path());
}

Finished Studio::night(std::vector<std::string> options) const {
  return run_command(night_command(std::move(options)), kPatience);
}

Statuses Studio::statuses() const {
  const nlohmann::json report = nlohmann::json::parse(read("gallery/report.json"));
  Statuses found;
  for (const auto& scene : report.at("scenes")) found[scene.at("name")] = scene.at("status");
  return found;
}

SceneReport Studio::report_of(const std::string& name) const {
  const NightReport last = parse_night_report(read("gallery/report.json")).value();
  if (const SceneReport* scene = find_scene(last, name)) return *scene;
  throw std::runtime_error("the report has no scene " + name);
}

}  // namespace frond::test
