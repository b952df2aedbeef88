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
  const std::vector<double> powers = sums_over(tree_, 0.0, [&](size_t i) { return bounds[i].power; });
  fadings_ = sums_over(tree_, Vec3(0), [&](size_t i) { return bounds[i].attenuation * bounds[i].power; });
  for (size_t i = 0; i < powers.size(); ++i)
    fadings_[i] = powers[i] > 0 ? fadings_[i] / (powers[i] * powers[i]) : Vec3(kInfinity, 0, 0);
}

LightSampler::Pick LightSampler::pick(size_t ray, size_t budget, const Receiver& receiver,
                                      float& number) const {
  const auto importance = [&](size_t branch) {
    const auto [distance, cosine] = reach_of(tree_.branches[branch].ball, receiver);
    return cosine / fadings_[branch].dot({1, distance, distance * distance});
  };
  // Each ray has a stratum of its own.
  const auto rays = static_cast<double>(budget);
  double stratified = (static_cast<double>(ray - infinite_) + number) / rays;
  double chance = 1;
  const size_t tip = pick_tip(tree_, importance, stratified, chance);
  number = std::min(static_cast<float>(stratified), kUnderOneFloat);
  if (chance == 0) return {nullptr, 0};
  return {&nearby()[tree_.items_of(tip)[0]], static_cast<float>(1 / (rays * chance))};
}

}  // namespace frond
