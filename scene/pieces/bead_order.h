// What a method that stores its leaves is asked for. Each such method returns false if that is too many.
#pragma once

#include "scene/pieces/demand.h"
#include "scene/pieces/plan.h"
#include "scene/pieces/point_cloud.h"

namespace frond {

inline constexpr double kCellsPerBead = 1.7;  // across its diameter, so that neighbours overlap
inline constexpr double kEvenSpread = 2.5;    // of the pixel's size, over a piece that gets one size of bead
inline constexpr double kMostSteps = 3e7;     // points or words looked at

inline double bead_pixels(const Form& form) { return std::max(form.detail, visible_pixels(form)); }

struct BeadOrder {
  const Plan& plan;
  const Demand& demand;
  double coarsen = 1;  // how many times larger than asked they are to be
  double most_bytes = 0;
};

// A ball of the attractor's space as a leaf in the scene, where the pixel is that size. It is exact if that
// could show.
void add_ball(const Form& form, const Ball& ball, double pixel, MaterialId material_id, PointCloud& cloud);

}  // namespace frond
