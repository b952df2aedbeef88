// Points and rays inside solids. Leaves of one object that touch or overlap are one solid.
#pragma once

#include "renderer/geometry/aggregate.h"

namespace frond {

// A leaf behind the instance that holds the point, as a hit with no normal.
std::optional<Hit> leaf_holding(const TierInstance& instance, const Vec3& point);

// The same among all the objects.
std::optional<Hit> leaf_holding(const Aggregate& aggregate, const Vec3& point);

// For each material of an object: its absorption for each unit of length, or nothing if rays cannot pass.
using Absorptions = std::span<const std::optional<Color>>;

struct Passage {
  double distance = 0;
  std::optional<Hit> exit;  // none: t_max came first
  Color optical_depth{0};
  int leaves = 0;  // that it went through
};

// Follows a ray from leaf to leaf until it comes out. Nothing if it starts in none of them.
std::optional<Passage> pass_through(const Aggregate& aggregate, size_t object, Absorptions absorptions,
                                    const Ray& ray, double t_max);

}  // namespace frond
