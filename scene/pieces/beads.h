// The methods that store their leaves: beads under any maps, random iteration and the fixed-point method.
#pragma once

#include "scene/ifs/cover.h"
#include "scene/pieces/point_cloud.h"
#include "scene/pieces/tiers.h"

namespace frond {

// How many points random iteration draws.
size_t random_points(const Plan& plan);

// Keeps the points and covers that it finds, for however many views it is asked for.
class BeadBuilder {
 public:
  BeadBuilder(const Plan& plan, Graph& graph, double memory_budget);

  Built build(const View& view);

  // By how much the beads had to be made larger than asked, to stay within the limits on work and memory.
  double coarsening() const { return coarsening_; }

 private:
  // Each fills the cloud with beads that are `coarsen` times the size asked for, and returns how far they may
  // be from the attractor; or nothing if that is too many.
  std::optional<double> add_orbit(const View& view, double coarsen, PointCloud& cloud);
  std::optional<double> add_covers(const View& view, double coarsen, PointCloud& cloud);
  std::optional<double> add_words(const View& view, double coarsen, PointCloud& cloud) const;

  double bead_pixels() const { return std::max(plan_.form.detail, visible_pixels(plan_.form)); }

  const Plan& plan_;
  Graph& graph_;
  double most_bytes_;
  double coarsening_ = 1;
  std::vector<Point> orbit_;
  std::optional<CellCount> cells_;
};

}  // namespace frond
