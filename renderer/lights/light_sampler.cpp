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

LaneMask LightSampler::rays_through(const Ball& ball, const Rays& rays) { return lanes_through(ball, rays); }

}  // namespace frond
