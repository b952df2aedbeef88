// What rays meet, objects and ground alike, ready to shade.
#pragma once

#include "renderer/geometry/aggregate.h"
#include "renderer/shade/floor.h"
#include "scene/stage/stage.h"

namespace frond {

struct Surface {
  Vec3 position;
  Vec3 clearance;  // from there to where a reflected ray starts
  Bsdf bsdf;

  Vec3 start_towards(const Vec3f& direction) const {
    return Vec3(direction).dot(clearance) >= 0 ? position + clearance : position - clearance;
  }
};

using Surfaces = std::array<Surface, kLanes>;

struct Coat {
  Color color;
  size_t finish = 0;
};

struct Scenery {
  Aggregate aggregate;
  std::optional<Floor> floor;
  std::vector<Finish> finishes;
  std::vector<std::vector<Coat>> coats;  // for each object, for each paint
};

Scenery scenery_of(const Stage& stage, const Scenery* previous);

struct Met {
  LaneMask any = 0;
  LaneMask objects = 0;
};

// Lowers each ray's t_max to the distance of what it meets.
Met find_surfaces(const Scenery& scenery, Rays& rays, Coherence coherence, Surfaces& surfaces);

// The rays that reach their t_max.
LaneMask unblocked(const Scenery& scenery, Rays& rays, Coherence coherence);

}  // namespace frond
