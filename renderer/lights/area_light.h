// An object that glows. It is sampled by walking down its graph to a piece that is mostly covered by glowing
// leaves, or to one leaf, and aiming a ray at that. The ray counts if the first thing that it hits is a leaf
// of that piece. The flat faces of a cut are left to the paths' own rays.
#pragma once

#include "renderer/geometry/aggregate.h"
#include "renderer/lights/light_tree.h"
#include "renderer/sampling/sampler.h"

namespace frond {

struct GlowingGraph;

struct AreaLight {
  std::uint32_t object = 0;
  std::vector<Color> emissions;  // for each material
  std::shared_ptr<const GlowingGraph> graph;
  Instance root;
  Ball bounds;
  double flux = 0;
};

// It shares the graph of `alike`, which must have the same geometry and emissions.
AreaLight area_light_of(const TracedModel& traced, std::uint32_t object, std::vector<Color> emissions,
                        const AreaLight* alike = nullptr);

// The leaves of one object that have these numbers.
struct LeafRange {
  std::uint32_t object;
  std::uint64_t first;
  std::uint64_t span;  // to the last

  bool holds(const Hit& hit) const { return hit.object == object && hit.leaf - first <= span && !hit.on_cut; }
};

struct GlowSample {
  Vec3 direction{0};
  float pdf = 0;  // zero if there is no sample
  LeafRange leaves{};
};

GlowSample sample_li(const AreaLight& light, const Receiver& receiver, const Vec2f& point, float choice);

// The pdf with which sample_li aims along that direction at a piece that holds that leaf.
float pdf_li(const AreaLight& light, const Receiver& receiver, const Vec3& direction, std::uint64_t leaf);

}  // namespace frond
