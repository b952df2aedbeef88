// What a method that stores its leaves is asked for. Each such method returns false if that is too many.
#pragma once

#include "scene/graph/plan.h"
#include "scene/graph/point_cloud.h"
#include "scene/lod/requirements.h"

namespace frond {

inline constexpr double kCellsPerBead = 1.7;  // across its diameter, so that neighbours overlap
inline constexpr double kEvenSpread = 2.5;    // of the pixel's size, over a piece that gets one size of bead
inline constexpr double kMostSteps = 3e7;     // points or words looked at

inline double bead_pixels(const GeometrySpec& spec) { return std::max(spec.detail, visible_pixels(spec)); }

struct BeadOrder {
  const Survey& survey;
  const LodRequirements& lod;
  double coarsen = 1;  // how many times larger than asked they are to be
  double most_bytes = 0;
};

// A ball of the attractor's space as a leaf in the scene, where the pixel is that size. It is exact if that
// could show.
void add_ball(const GeometrySpec& spec, const Ball& ball, double pixel, MaterialId material_id,
              PointCloud& cloud);

}  // namespace frond
