// A node of the graph, ready to trace in a frame of its own.
#pragma once

#include "renderer/geometry/bvh16.h"
#include "renderer/geometry/frames.h"
#include "renderer/geometry/precision.h"

namespace frond {

struct Tier;

// An instance, seen from the ray: x goes to linear * (x - center) in the child's frame.
struct TierInstance {
  Mat3 linear;
  Vec3 center{0};
  const Tier* tier = nullptr;
  std::uint64_t first_leaf = 0;  // the number of its first leaf, among those of the tier that holds it
  Color tint{1};
  MaterialId material_id = kInherit;
  std::uint16_t object = 0;  // on the instance into an object; zero on all others
};

// Takes a hit from the child's frame to that of the tier that holds the instance.
inline void leave_instance(const TierInstance& instance, Hit& hit) {
  hit.normal = transpose_times(instance.linear, hit.normal);
  hit.leaf += instance.first_leaf;
  hit.tint *= instance.tint;
  hit.object += instance.object;
  if (hit.material_id == kInherit) hit.material_id = instance.material_id;
}

struct Tier {
  Vec3 half{1};  // of its box, which is centred on the origin
  std::vector<Bvh16> bvhs;
  const Node* packed = nullptr;  // the node, if it has a grid
  std::vector<TierInstance> instances;
  EmbreeScene scene;  // of the instances, unless they are few enough to try in turn
  std::vector<HalfSpace> cuts;
  TierFrame frame;
  std::uint64_t leaves = 0;  // through every instance, modulo 2^64
  bool filled = false;       // its leaves are cubes of one material that leave no gap in its box
};

inline constexpr size_t kFewInstances = 3;

// `to_parent` takes the instance's result into the frame that rays come from.
TierInstance tier_instance_for(const Instance& instance, const Affine& to_parent, const Tier& child);

// Gives the tier its box, and the scene for its instances. `boxes` holds their `instance_bounds`.
void bound_tier(const Device& device, std::span<const Box> boxes, Tier& tier);

// One for each node, with the precision given for it. They point at each other, so the vector may be moved
// but not copied.
std::vector<Tier> build_tiers(const Device& device, const Model& model, const TracedMesh& mesh,
                              const Precisions& precisions);

}  // namespace frond
