#include "renderer/integrator/glass.h"

#include "renderer/geometry/interior.h"
#include "renderer/materials/dielectric.h"
#include "renderer/media/mist.h"

namespace frond {
namespace {

constexpr int kMostCrossings = 1 << 14;  // of one ray, which is dark long before

Color beer(const Color& depth) { return {std::exp(-depth.x), std::exp(-depth.y), std::exp(-depth.z)}; }

// The first solid within t_max that takes the space of this glass.
std::optional<Intersection> find_inclusion(const World& world, const MaterialSlot& glass, const Ray& ray,
                                           double t_max) {
  if (!world.objects[glass.object].overlaps) return intersect(world.aggregate.ground, ray, t_max);
  // A ray that starts in an escape-time solid would hit it at once.
  const bool is_marched = world.aggregate.models[glass.object].root.tier->has_solids;
  double start = 0;
  for (int step = 0; step < kMostCrossings && start < t_max; ++step) {
    const Ray onward{ray.at(start), ray.direction};
    std::optional<Intersection> found =
        is_marched ? intersect_others(world.aggregate, glass.object, onward, t_max - start)
                   : intersect(world.aggregate, onward, t_max - start);
    if (!found) break;
    found->distance += start;
    if (!world.material_of(found->hit).glass() || found->hit.object > glass.object) return found;
    start = found->distance + found->hit.margin;
  }
  return std::nullopt;
}

// The glass at a point. Where several of the objects before `end` hold it, the last one wins.
const MaterialSlot* glass_at(const World& world, const Vec3& point, size_t end) {
  for (size_t object = end; object-- > 0;) {
    const std::optional<Hit> leaf = leaf_holding(world.aggregate.models[object].root, point);
    const MaterialSlot* slot = leaf ? &world.objects[object].materials.slots[leaf->material_id] : nullptr;
    if (slot && slot->glass()) return slot;
  }
  return nullptr;
}

}  // namespace

const MaterialSlot* solid_at(const World& world, const Vec3& point) {
  if (is_buried(world.aggregate.ground, point)) return &world.ground.slots[kLand];
  const std::optional<Hit> leaf = leaf_holding(world.aggregate, point);
  if (!leaf) return nullptr;
  const MaterialSlot& found = world.material_of(*leaf);
  const MaterialSlot* last = found.glass() ? glass_at(world, point, world.objects.size()) : nullptr;
  return last ? last : &found;
}

std::optional<GlassSegment> cross_glass(const World& world, const MaterialSlot& glass, const Ray& ray,
                                        double t_max) {
  const auto pass = [&](double most) {
    return pass_through(world.aggregate, glass.object, world.objects[glass.object].materials.absorptions, ray,
                        most);
  };
  const std::optional<Passage> passage = pass(t_max);
  if (!passage) return std::nullopt;
  // A solid that only touches the glass from outside is met a hair before the way out, and is in contact.
  if (const std::optional<Intersection> inclusion = find_inclusion(world, glass, ray, passage->distance)) {
    const std::optional<Passage> part = pass(inclusion->distance);
    return GlassSegment{inclusion, part ? beer(part->optical_depth) : Color(1)};
  }
  GlassSegment segment{.transmittance = beer(passage->optical_depth), .leaves = passage->leaves};
  if (passage->exit) segment.end = {passage->distance, *passage->exit};
  return segment;
}

const MaterialSlot* glass_beyond(const World& world, const MaterialSlot* glass, const Hit& hit,
                                 const Vec3& position) {
  const MaterialSlot& material = world.material_of(hit);
  if (!material.glass()) return glass;
  if (hit.side == Side::kOutside) return &material;
  return world.objects[hit.object].overlaps ? glass_at(world, position - hit.normal * hit.margin, hit.object)
                                            : nullptr;
}

StraightWay straight_way(const World& world, const MaterialSlot* glass, Ray ray, double t_max,
                         bool may_cross) {
  Color left(1);
  for (int step = 0; step < kMostCrossings && max_component(left) > 1e-6f; ++step) {
    std::optional<GlassSegment> segment;
    if (glass) segment = cross_glass(world, *glass, ray, t_max);
    if (!segment) {
      glass = nullptr;
      segment = {intersect(world.aggregate, ray, t_max)};
      if (world.mist) left *= transmittance(*world.mist, ray, segment->end ? segment->end->distance : t_max);
    }
    left *= segment->transmittance;
    if (!segment->end) return {left, step > 0};

    const auto& [distance, hit] = *segment->end;
    if (!may_cross || !world.material_of(hit).glass()) break;
    const MaterialSlot* beyond = glass_beyond(world, glass, hit, ray.at(distance));
    // As if from the thinner side both times, as through a pane: an unbent ray knows no critical angle.
    const float eta = index_of(beyond, 0) / index_of(glass, 0);
    left *=
        1 - fresnel_reflectance(static_cast<float>(-hit.normal.dot(ray.direction)), std::max(eta, 1 / eta));
    ray.origin = ray.at(distance) - hit.normal * hit.margin;
    t_max -= distance;
    glass = beyond;
  }
  return {Color(0)};
}

}  // namespace frond
