#include "renderer/lights/light_sampler.h"

namespace frond {

LightSampler::LightSampler(std::vector<Light> lights) : lights_(std::move(lights)) {
  const auto is_infinite = [](const Light& light) { return !bounds_of(light); };
  infinite_ = static_cast<size_t>(std::stable_partition(lights_.begin(), lights_.end(), is_infinite) -
                                  lights_.begin());
  std::vector<LightBounds> bounds;
  std::vector<Ball> balls;
  for (const Light& light : nearby()) {
    balls.push_back(bounds.emplace_back(*bounds_of(light)).ball);
    has_areas_ = has_areas_ || std::holds_alternative<AreaLight>(light);
    has_spheres_ = has_spheres_ || (std::holds_alternative<SphereLight>(light) && needs_point(light));
  }
  tree_ = build_ball_tree(balls, 1);
  chooser_ = light_tree_of(tree_, bounds);
}

LightSampler::Pick LightSampler::pick(size_t ray, size_t budget, const Receiver& receiver,
                                      float& number) const {
  // Each ray has a stratum of its own.
  const auto rays = static_cast<float>(budget);
  number = (static_cast<float>(ray - infinite_) + number) / rays;
  const auto [light, chance] = pick_light(chooser_, receiver, number);
  if (chance == 0) return {nullptr, 0};
  return {&nearby()[light], 1 / (rays * chance)};
}

}  // namespace frond
