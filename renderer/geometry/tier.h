// A node of the graph, ready to trace in a frame of its own.
#pragma once

#include "renderer/geometry/bvh16.h"
#include "renderer/geometry/frames.h"

namespace frond {

struct Tier;

// An instance, seen from the ray: x goes to linear * (x - center) in the child's frame.
struct TierInstance {
  Mat3 linear;
  Vec3 center{0};
  const Tier* tier = nullptr;
  Color tint{1};
  MaterialId material_id = kInherit;
  std::uint16_t object = 0;  // on the instance into an object; zero on all others
};

struct Tier {
  Vec3 half{1};  // of its box, which is centred on the origin
  std::vector<Bvh16> bvhs;
  std::vector<TierInstance> instances;
  EmbreeScene scene;  // of the instances, unless they are few enough to try in turn
  TierFrame frame;
};

inline constexpr size_t kFewInstances = 3;

// `to_parent` takes the instance's result into the frame that rays come from.
TierInstance tier_instance_for(const Instance& instance, const Affine& to_parent, const Tier& child);

// Gives the tier its box, and the scene for its instances. `boxes` holds their `instance_bounds`.
void bound_tier(const Device& device, std::span<const Box> boxes, Tier& tier);

// One for each node. They point at each other, so the vector may be moved but not copied.
std::vector<Tier> build_tiers(const Device& device, const Model& model);

}  // namespace frond
