// How a matrix stretches space: its singular values, and what follows from them.
#pragma once

#include "scene/base/geometry.h"

namespace frond {

// m = u * diagonal(values) * transpose(v), with values.x >= values.y >= values.z >= 0.
struct Svd {
  Mat3 u;
  Vec3 values;
  Mat3 v;
};

Svd svd(const Mat3& m);

// The SVD of the points' second moments about `origin`. The columns of `u` are their principal axes, the
// longest first.
Svd principal_axes(std::span<const Vec3> points, const Vec3& origin);

// The largest singular value: the map's contraction ratio. Much cheaper than `svd`.
double norm(const Mat3& m);

// Whether m has no inverse, to within rounding.
bool is_singular(const Mat3& m);

// Whether m stretches every direction alike, to within the digits that people type.
bool is_similarity(const Mat3& m);

// m with every singular value raised to at least `floor`.
Mat3 thickened(const Mat3& m, double floor);

// The same for a map, which still takes `center` to the same place.
inline Affine thickened_about(const Affine& map, double floor, const Vec3& center) {
  const Mat3 linear = thickened(map.linear, floor);
  return linear == map.linear ? map : Affine{linear, map(center) - linear * center};
}

}  // namespace frond
