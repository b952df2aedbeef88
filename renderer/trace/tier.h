// A node of the graph, ready to trace in a frame of its own.
#pragma once

#include "renderer/trace/cluster.h"
#include "renderer/trace/frames.h"

namespace frond {

struct Tier;

// A link, seen from the ray: x goes to linear * (x - center) in the child's frame.
struct Portal {
  Mat3 linear;
  Vec3 center{0};
  const Tier* tier = nullptr;
  Color tint{1};
  Paint paint = kInherit;
  std::uint16_t object = 0;  // on the portal into an object; zero on all others
};

struct Tier {
  Vec3 half{1};  // of its box, which is centred on the origin
  std::vector<Cluster> clusters;
  std::vector<Portal> portals;
  EmbreeScene scene;  // of the portals, unless they are few enough to try in turn
  TierFrame frame;
};

inline constexpr size_t kFewPortals = 3;

// `to_parent` takes the link's result into the frame that rays come from.
Portal portal_for(const Link& link, const Affine& to_parent, const Tier& child);

// Gives the tier its box, and the scene for its portals. `boxes` holds their `link_bounds`.
void bound_tier(const Device& device, std::span<const Box> boxes, Tier& tier);

// One for each node. They point at each other, so the vector may be moved but not copied.
std::vector<Tier> build_tiers(const Device& device, const Model& model);

}  // namespace frond
