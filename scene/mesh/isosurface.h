// The surface of a solid, by marching cubes. Where a face of a cube is ambiguous the solid is taken to be
// joined, and the loops that cross such a face get a vertex in their middle, so every edge lies in exactly
// two triangles. The meshers that Debian has do not promise that.
#pragma once

#include <array>
#include <functional>

#include "scene/mesh/mesh.h"

namespace frond {

// The places of the samples along each axis, in rising order. The first and the last lie outside the solid.
using SampleGrid = std::array<std::vector<double>, 3>;

// Appends the places along an axis-parallel line where the solid begins and ends, in order. From any thread.
using CrossingFinder = std::function<void(const Ray& line, std::vector<double>& distances)>;

struct Isosurface : TriangleSoup {
  // Of each vertex: the ends of its edge of the grid, the one inside first.
  std::vector<std::array<Vec3f, 2>> slack;
  double sampled_volume = 0;  // by the lines' lengths in the solid
};

Isosurface isosurface(const SampleGrid& grid, const CrossingFinder& find);

// About how many triangles that would have, from a few of its lines.
double estimate_triangles(const SampleGrid& grid, const CrossingFinder& find);

// Flat triangles cut the corners of a solid. This slides every vertex along its edge, all by one share of a
// cell, until the volume is the sampled one or they can go no farther.
void restore_volume(Isosurface& surface);

double volume_of(const TriangleSoup& surface);

// The connected pieces of the surface, without those that bound a hollow.
size_t count_parts(const TriangleSoup& surface);

}  // namespace frond
