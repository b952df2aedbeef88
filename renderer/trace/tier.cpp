#include "renderer/trace/tier.h"

#include <embree3/rtcore.h>
#include <tbb/parallel_for.h>

#include "renderer/trace/descent.h"

namespace frond {
namespace {

// Covers the rounding of a float ray across a tier, so that Embree never skips a portal that the ray enters.
constexpr double kPortalPadding = 2e-6;

struct LinkBoxes {
  std::span<const Link> links;
  Affine to_tier;
};

void report_bounds(const RTCBoundsFunctionArguments* arguments) {
  const auto& boxes = *static_cast<const LinkBoxes*>(arguments->geometryUserPtr);
  const Box& box = boxes.links[arguments->primID].bounds;
  const Vec3f low(boxes.to_tier(box.min) - Vec3(kPortalPadding));
  const Vec3f high(boxes.to_tier(box.max) + Vec3(kPortalPadding));
  *arguments->bounds_o = {low.x, low.y, low.z, 0, high.x, high.y, high.z, 0};
}

EmbreeScene scene_of(const Device& device, LinkBoxes boxes) {
  EmbreeScene scene(rtcNewScene(device.get()));
  RTCGeometry geometry = rtcNewGeometry(device.get(), RTC_GEOMETRY_TYPE_USER);
  rtcSetGeometryUserPrimitiveCount(geometry, static_cast<unsigned>(boxes.links.size()));
  rtcSetGeometryUserData(geometry, &boxes);  // only the build reads it
  rtcSetGeometryBoundsFunction(geometry, report_bounds, nullptr);
  rtcSetGeometryIntersectFunction(geometry, intersect_portal);
  rtcSetGeometryOccludedFunction(geometry, occlude_portal);
  rtcCommitGeometry(geometry);
  rtcAttachGeometry(scene.get(), geometry);
  rtcReleaseGeometry(geometry);
  rtcCommitScene(scene.get());
  check_device(device.get());
  return scene;
}

}  // namespace

Affine to_tier_frame(const Box& bounds) {
  return scaling(2 / max_component(bounds.size())) * translation(-bounds.center());
}

Portal portal_for(const Link& link, const Affine& to_parent, const Box& child_bounds, const Tier& child) {
  const Mat3 outward = to_parent.linear * link.map.linear * (max_component(child_bounds.size()) / 2);
  return {outward.gjInverse(), to_parent(link.map(child_bounds.center())), &child, link.tint, link.paint};
}

void bound_tier(const Device& device, const Box& bounds, std::span<const Link> links, Tier& tier) {
  // The padding also starts each ray clear of the leaves that touch the box.
  tier.half = bounds.size() / max_component(bounds.size()) + Vec3(2 * kPortalPadding);
  if (links.size() > kFewPortals) tier.scene = scene_of(device, {links, to_tier_frame(bounds)});
}

std::vector<Tier> build_tiers(const Device& device, const Graph& graph) {
  std::vector<Tier> tiers(graph.size());
  tbb::parallel_for(size_t{0}, graph.size(), [&](size_t index) {
    const Node& node = graph[index];
    if (node.bounds.isEmpty()) return;
    Tier& tier = tiers[index];
    const Affine to_tier = to_tier_frame(node.bounds);
    tier.clusters = build_clusters(device, node, to_tier);
    tier.portals.resize(node.links.size());
    tbb::parallel_for(size_t{0}, node.links.size(), [&](size_t i) {
      const Link& link = node.links[i];
      tier.portals[i] = portal_for(link, to_tier, graph[link.node].bounds, tiers[link.node]);
    });
    bound_tier(device, node.bounds, node.links, tier);
  });
  return tiers;
}

}  // namespace frond
