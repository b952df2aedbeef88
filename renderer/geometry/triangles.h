// The mesh of a model's leaves. A convex one with few faces is traced by their planes, a blade by its
// equation, and any other by Embree.
#pragma once

#include "renderer/geometry/device.h"
#include "renderer/geometry/solid.h"
#include "scene/mesh/mesh.h"

namespace frond {

struct TracedMesh {
  const Mesh* mesh = nullptr;
  EmbreeScene triangles;
};

TracedMesh traced_mesh(const Device& device, const Mesh& mesh);

// From the first triangle past the distance `from`: an interval that starts there and has no length, or, if
// the ray is inside the mesh, one that ends there. The ray is in the mesh's frame.
Interval interval_in_triangles(const TracedMesh& traced, const Ray& ray, double from);

}  // namespace frond
