#include "renderer/geometry/tier.h"

#include <tbb/parallel_for.h>

#include <utility>

#include "renderer/geometry/embree.h"
#include "renderer/geometry/filled.h"
#include "renderer/geometry/traversal.h"

namespace frond {
namespace {

// Covers the rounding of a float ray across a tier, so that Embree never skips an instance that the ray
// enters.
constexpr double kInstancePadding = 2e-6;

struct InstanceBoxes {
  std::span<const Box> bounds;
  Affine to_tier;
};

void report_bounds(const RTCBoundsFunctionArguments* arguments) {
  const auto& boxes = *static_cast<const InstanceBoxes*>(arguments->geometryUserPtr);
  const Box& box = boxes.bounds[arguments->primID];
  const Vec3f low(boxes.to_tier(box.min) - Vec3(kInstancePadding));
  const Vec3f high(boxes.to_tier(box.max) + Vec3(kInstancePadding));
  *arguments->bounds_o = {low.x, low.y, low.z, 0, high.x, high.y, high.z, 0};
}

EmbreeScene scene_of(const Device& device, InstanceBoxes boxes) {
  EmbreeScene scene(rtcNewScene(device.get()));
  RTCGeometry geometry = rtcNewGeometry(device.get(), RTC_GEOMETRY_TYPE_USER);
  rtcSetGeometryUserPrimitiveCount(geometry, static_cast<unsigned>(boxes.bounds.size()));
  rtcSetGeometryUserData(geometry, &boxes);  // only the build reads it
  rtcSetGeometryBoundsFunction(geometry, report_bounds, nullptr);
  rtcSetGeometryIntersectFunction(geometry, intersect_instance);
  rtcSetGeometryOccludedFunction(geometry, occlude_instance);
  rtcCommitGeometry(geometry);
  rtcAttachGeometry(scene.get(), geometry);
  rtcReleaseGeometry(geometry);
  rtcCommitScene(scene.get());
  check_device(device.get());
  return scene;
}

}  // namespace

TierInstance tier_instance_for(const Instance& instance, const Affine& to_parent, const Tier& child) {
  const Affine outward = to_parent * (instance.map * child.frame.to_node());
  return {outward.linear.gjInverse(), outward.offset, &child, 0, instance.tint, instance.material_id};
}

void bound_tier(const Device& device, std::span<const Box> boxes, Tier& tier) {
  const Vec3 size = tier.frame.bounds.size();
  // The padding also starts each ray clear of the leaves that touch the box.
  tier.half = size / max_component(size) + Vec3(2 * kInstancePadding);
  if (boxes.size() > kFewInstances)
    tier.scene = scene_of(device, {boxes, TierFrame{tier.frame.bounds}.from_node()});
}

std::vector<Tier> build_tiers(const Device& device, const Model& model, const TracedMesh& mesh,
                              const Precisions& precisions) {
  std::vector<Tier> tiers;
  for (const TierFrame& frame : frames_of(model)) tiers.push_back({.frame = frame});
  tbb::parallel_for(size_t{0}, tiers.size(), [&](size_t index) {
    const Node& node = (*model.graph)[index];
    if (node.bounds.isEmpty()) return;
    Tier& tier = tiers[index];
    const Affine to_tier = tier.frame.from_node();
    tier.bvhs = build_bvhs(device, {&node, &mesh, tier.frame.to_node()}, to_tier, precisions.of_tiers[index]);
    for (const HalfSpace& cut : node.cuts) {
      const auto [normal, offset] = preimage(tier.frame.to_node(), cut);
      tier.cuts.push_back({normal.normalized(), offset / normal.length() - precisions.cut_inset});
    }
    if (node.grid) tier.packed = &node;
    tier.instances.resize(node.instances.size());
    std::vector<Box> boxes(node.instances.size());
    tbb::parallel_for(size_t{0}, node.instances.size(), [&](size_t i) {
      const Instance& instance = node.instances[i];
      tier.instances[i] = tier_instance_for(instance, to_tier, tiers[instance.node]);
      boxes[i] = instance_bounds(instance, tier.frame, tiers[instance.node].frame);
    });
    bound_tier(device, boxes, tier);
  });
  const std::vector<bool> filled = filled_nodes(*model.graph);
  for (size_t index = 0; index < tiers.size(); ++index) {
    Tier& tier = tiers[index];
    tier.filled = filled[index];
    tier.leaves = (*model.graph)[index].leaves.size() + (*model.graph)[index].beads.size();
    if (tier.packed) tier.leaves = 64 * tier.packed->grid->bricks.size();
    for (TierInstance& instance : tier.instances)
      instance.first_leaf = std::exchange(tier.leaves, tier.leaves + instance.tier->leaves);
  }
  return tiers;
}

}  // namespace frond
