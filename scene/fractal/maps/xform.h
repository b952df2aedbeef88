// A flame's map: an affine one, a weighted sum of variations, and another affine one.
#pragma once

#include <vector>

#include "scene/base/random.h"
#include "scene/fractal/maps/variation.h"

namespace frond {

struct Xform {
  Affine pre;
  std::vector<Variation> variations;  // in the order of their passes
  Affine post;
  bool carries_z = false;  // a flat variation scales z by its weight, and does not drop it

  bool operator==(const Xform&) const = default;
};

// Sorts the variations by pass, and drops those of no weight. Set `pre` first: waves, popcorn, rings and fan
// take their parameters from it.
void set_variations(Xform& xform, std::vector<Variation> variations);

struct PointColumns {
  double* x;
  double* y;
  double* z;

  PointColumns operator+(size_t by) const { return {x + by, y + by, z + by}; }
};

// `count` is a multiple of kRunStep. The images may take the place of the points.
void apply_xform(const Xform& xform, PointColumns points, size_t count, Random& random, PointColumns images);
Vec3 apply_xform(const Xform& xform, const Vec3& point, Random& random);

}  // namespace frond
