// Which lights a vertex sends shadow rays to: every light at infinity, and the others up to a budget.
#pragma once

#include "renderer/geometry/rays.h"
#include "renderer/lights/light.h"

namespace frond {

class LightSampler {
 public:
  LightSampler() = default;
  explicit LightSampler(std::vector<Light> lights);

  std::span<const Light> all() const { return lights_; }
  std::span<const Light> at_infinity() const { return all().first(infinite_); }
  std::span<const Light> nearby() const { return all().subspan(infinite_); }

  bool has_spheres() const { return has_spheres_; }  // point lights with a radius
  bool has_areas() const { return has_areas_; }
  // Whether a ray can find light anywhere but at infinity.
  bool can_be_hit() const { return has_spheres_ || has_areas_; }

  // The shadow rays of one vertex, of which at most `budget` go to nearby lights.
  size_t ray_count(size_t budget) const { return infinite_ + std::min(budget, nearby().size()); }
  bool picks(size_t budget) const { return nearby().size() > budget; }

  // The light that the ray with that number always goes to, or null if it has to be picked.
  const Light* fixed_light(size_t ray, size_t budget) const {
    return ray < infinite_ || !picks(budget) ? &lights_[ray] : nullptr;
  }

  // The rays that a nearby light gets on average. It stands in for the true number in the weights of multiple
  // importance sampling, which need only agree with each other.
  float mean_share(size_t budget) const {
    return std::min(1.0f, static_cast<float>(budget) / static_cast<float>(nearby().size()));
  }

  const LightTree& tree() const { return tree_; }
  const Light& at_tip(size_t tip) const { return nearby()[tree_.balls.items_of(tip)[0]]; }

  // Calls `visit(light, lane)` for the point lights with a radius that those rays may pass through.
  template <class Visit>
  void for_each_sphere_along(const Rays& rays, LaneMask lanes, Visit visit) const {
    for (size_t i = 0; has_spheres_ && i < tree_.balls.branches.size();) {
      const BallTree::Branch& branch = tree_.balls.branches[i];
      const LaneMask near = lanes & rays_through(branch.ball, rays);
      if (branch.count == 1 && std::holds_alternative<SphereLight>(at_tip(i))) {
        for (const size_t lane : EachLane{near}) visit(std::get<SphereLight>(at_tip(i)), lane);
      }
      i += near != 0 ? 1 : 2 * size_t{branch.count} - 1;
    }
  }

 private:
  static LaneMask rays_through(const Ball& ball, const Rays& rays);

  std::vector<Light> lights_;
  size_t infinite_ = 0;
  bool has_spheres_ = false;
  bool has_areas_ = false;
  LightTree tree_;  // of the nearby lights
};

}  // namespace frond
