// Which lights a vertex sends shadow rays to: every light at infinity, and the others up to a budget.
#pragma once

#include "renderer/lights/light_tree.h"

namespace frond {

class LightSampler {
 public:
  LightSampler() = default;
  explicit LightSampler(std::vector<Light> lights);

  std::span<const Light> all() const { return lights_; }
  std::span<const Light> at_infinity() const { return all().first(infinite_); }
  std::span<const Light> nearby() const { return all().subspan(infinite_); }

  // Whether a ray can find light anywhere but at infinity.
  bool can_be_hit() const { return has_spheres_ || has_areas_; }

  // The shadow rays of one vertex, of which at most `budget` go to nearby lights.
  size_t ray_count(size_t budget) const { return infinite_ + std::min(budget, nearby().size()); }

  // The light that the ray with that number always goes to, or null if it has to be picked.
  const Light* fixed_light(size_t ray, size_t budget) const {
    return ray < infinite_ || nearby().size() <= budget ? &lights_[ray] : nullptr;
  }

  struct Pick {
    const Light* light;  // null: none can reach the receiver
    float weight;
  };
  Pick pick(size_t ray, size_t budget, const Receiver& receiver, float& number) const;

  // The rays that a nearby light gets on average. It stands in for the true number in the weights of multiple
  // importance sampling, which need only agree with each other.
  float mean_share(size_t budget) const {
    return std::min(1.0f, static_cast<float>(budget) / static_cast<float>(nearby().size()));
  }

  // Calls `visit(light)` for the point lights with a radius that the ray may pass through.
  template <class Visit>
  void for_each_sphere_along(const Ray& ray, Visit visit) const {
    for (size_t i = 0; has_spheres_ && i < tree_.branches.size();) {
      const BallTree::Branch& branch = tree_.branches[i];
      const Vec3 towards = branch.ball.center - ray.origin;
      const double radius = branch.ball.radius;
      const bool near =
          towards.dot(ray.direction) > -radius && towards.cross(ray.direction).length2() < radius * radius;
      if (near && branch.count == 1) visit(nearby()[tree_.order[branch.first]]);
      i += near ? 1 : 2 * size_t{branch.count} - 1;
    }
  }

 private:
  std::vector<Light> lights_;
  size_t infinite_ = 0;
  bool has_spheres_ = false;
  bool has_areas_ = false;
  BallTree tree_;  // of the nearby lights
  LightTree chooser_;
};

}  // namespace frond
