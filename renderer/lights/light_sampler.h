// Which lights a vertex sends shadow rays to: every light at infinity, and the others up to a budget.
#pragma once

#include "renderer/geometry/rays.h"
#include "renderer/lights/light.h"

namespace frond {

// One of a vertex's shadow rays. It goes to `light`, or with none to one that is picked for each vertex.
struct LightRay {
  const Light* light;
  size_t number;       // the light's; for a picked one, the ray's
  std::uint32_t turn;  // among the rays that go to this light, or are picked
  std::uint32_t turns;
};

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

  // At most `budget` of them go to nearby lights.
  std::vector<LightRay> rays_for(size_t budget) const;
  bool picks(size_t budget) const { return nearby().size() > budget; }

  // The rays that a nearby light gets. If they are picked, the mean stands in for the true number: the
  // weights of multiple importance sampling need only agree with each other.
  float share_of_lamp(size_t budget) const;
  float share_of_area(size_t budget) const;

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
