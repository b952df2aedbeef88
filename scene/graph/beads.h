// The methods that store their leaves: beads under any maps, random iteration and the fixed-point method.
#pragma once

#include <set>
#include "scene/fractal/affine/cover.h"
#include "scene/graph/point_cloud.h"
#include "scene/graph/tiers.h"

namespace frond {

// How many points random iteration draws.
size_t random_points(const Survey& survey);

// Keeps the points and covers that it finds, for however many views it is asked for.
class BeadBuilder {
 public:
  BeadBuilder(const Survey& survey, Graph& graph, double memory_budget);

  ModelRoot build(const LodRequirements& lod);

  // By how much the beads had to be made larger than asked, to stay within the limits on work and memory.
  double coarsening() const { return coarsening_; }

  // The same for the smallest condensation solids, among packed beads.
  double condensation_coarsening() const { return condensation_coarsening_; }

  // Whether shadows and images got less detail than they asked for, for the same reason.
  bool slighted_indirect() const { return slighted_indirect_; }

  const std::set<std::string>& notes() const { return notes_; }

 private:
  std::optional<ModelRoot> try_build(const LodRequirements& lod, double coarsen);
  std::optional<ModelRoot> try_storing(const LodRequirements& lod, double coarsen);
  std::optional<ModelRoot> try_bent(const LodRequirements& lod, double coarsen);
  // `diameter` is that of all the beads, if one suits them.
  std::optional<ModelRoot> try_packing(const LodRequirements& lod, double coarsen,
                                       std::optional<double> diameter);

  // Each fills the cloud with beads that are `coarsen` times the size asked for, and returns how far they may
  // be from the attractor; or nothing if that is too many.
  std::optional<double> add_orbit(const LodRequirements& lod, double coarsen, PointCloud& cloud);
  std::optional<double> add_covers(const LodRequirements& lod, double coarsen, PointCloud& cloud);
  std::optional<double> add_julia(const LodRequirements& lod, double coarsen, PointCloud& cloud) const;
  std::optional<double> add_words(const LodRequirements& lod, double coarsen, PointCloud& cloud) const;

  const Survey& survey_;
  Graph& graph_;
  double most_bytes_;
  double coarsening_ = 1;
  double condensation_coarsening_ = 1;
  double least_solid_direct_ = 1;  // the least coarsening at which pack_solid is still worth a try
  double least_solid_indirect_ = 1;
  bool slighted_indirect_ = false;
  std::set<std::string> notes_;
  std::vector<Point> orbit_;
  std::optional<CellCount> cells_;
};

}  // namespace frond
