#include "renderer/lights/light_sampler.h"

namespace frond {

namespace {

FROND_WIDE LaneMask lanes_through(Ball ball, const Rays& rays) {
  return lanes_where([&](size_t lane) {
    const Vec3 towards = ball.center - rays.origin.get(lane), direction = rays.direction.get(lane);
    return all_hold(towards.dot(direction) > -ball.radius,
                    towards.cross(direction).length2() < ball.radius * ball.radius);
  });
}

}  // namespace

LightSampler::LightSampler(std::vector<Light> lights) : lights_(std::move(lights)) {
  const auto is_infinite = [](const Light& light) { return !bounds_of(light); };
  infinite_ = static_cast<size_t>(std::stable_partition(lights_.begin(), lights_.end(), is_infinite) -
                                  lights_.begin());
  for (const Light& light : nearby()) {
    has_areas_ = has_areas_ || std::holds_alternative<AreaLight>(light);
    has_spheres_ = has_spheres_ || (std::holds_alternative<SphereLight>(light) && needs_point(light));
  }
  tree_ = light_tree_of(nearby().size(), [&](size_t i) { return *bounds_of(nearby()[i]); });
}

std::vector<LightRay> LightSampler::rays_for(size_t budget) const {
  std::vector<LightRay> rays;
  const auto add = [&](const Light* light, size_t number, size_t turns) {
    for (std::uint32_t turn = 0; turn < turns; ++turn)
      rays.push_back({light, light ? number : number + turn, turn, static_cast<std::uint32_t>(turns)});
  };
  for (size_t i = 0; i < infinite_; ++i) add(&lights_[i], i, 1);
  if (picks(budget)) add(nullptr, infinite_, budget);
  for (size_t i = infinite_; !picks(budget) && i < lights_.size(); ++i)
    add(&lights_[i], i,
        std::holds_alternative<AreaLight>(lights_[i]) ? static_cast<size_t>(share_of_area(budget)) : 1);
  return rays;
}

float LightSampler::share_of_lamp(size_t budget) const {
  return std::min(1.0f, static_cast<float>(budget) / static_cast<float>(nearby().size()));
}

// Many rays to a glowing object miss its leaves, so it gets what the budget has to spare.
float LightSampler::share_of_area(size_t budget) const {
  return picks(budget) ? share_of_lamp(budget) : static_cast<float>(std::bit_floor(budget / nearby().size()));
}

LaneMask LightSampler::rays_through(const Ball& ball, const Rays& rays) { return lanes_through(ball, rays); }

}  // namespace frond
