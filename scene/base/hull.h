// A few points that stand for a set's convex hull: its extremes in fifty directions, including the axes.
#pragma once

#include <span>
#include <vector>

#include "scene/base/geometry.h"

namespace frond {

using Hull = std::vector<Vec3>;

Hull hull_of(std::span<const Vec3> points);
Hull hull_of(const Ball& ball);
// The hull without the rare points that lie far out.
Hull hull_of_bulk(std::vector<Vec3> points);

Box box_around(std::span<const Vec3> points);

// The set's width, averaged over the hull's directions.
double mean_width(std::span<const Vec3> points);

// Nearly the smallest ball that holds the points.
Ball ball_around(std::span<const Vec3> points);

void append_mapped(const Affine& map, std::span<const Vec3> points, std::vector<Vec3>& to);

}  // namespace frond
