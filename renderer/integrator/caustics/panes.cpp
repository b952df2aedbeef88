#include "renderer/integrator/caustics/panes.h"

#include "renderer/geometry/solid.h"
#include "renderer/integrator/glass.h"
#include "renderer/materials/dielectric.h"
#include "renderer/media/mist.h"

namespace frond {

namespace {

// Bends the ray through the surface that it has reached, and returns the share that gets through.
float pass_surface(const Intersection& end, float eta, Ray& ray) {
  const Vec3f outgoing(-ray.direction), normal(end.hit.normal);
  const float through = 1 - fresnel_reflectance(normal.dot(outgoing), eta);
  if (through > 0)
    ray = {ray.at(end.distance) - end.hit.normal * end.hit.margin, Vec3(refract(outgoing, normal, eta))};
  return through;
}

}  // namespace

Box bounds_of_panes(const World& world) {
  Box box;
  for (size_t i = 0; i < world.objects.size(); ++i) {
    const Model& model = *world.compiled.models[i];
    if (!world.objects[i].is_round && std::ranges::any_of(world.objects[i].materials.slots, is_plain_glass))
      box.extendBy(model.root.instance.bounds);
  }
  return box;
}

Color transmittance_through_panes(const World& world, Ray ray) {
  const Vec3 direction = ray.direction;
  Color left(1);
  if (const Interval near = interval_in(world.panes, ray); near.is_empty() || near.far < 0) return Color(0);
  for (int passed = 0; passed <= kMostPanes; ++passed) {
    const std::optional<Intersection> entry = intersect(world.aggregate, ray, kInfinity);
    if (world.mist) left *= transmittance(*world.mist, ray, entry ? entry->distance : kInfinity);
    if (!entry) return left;
    const MaterialSlot& glass = world.material_of(entry->hit);
    if (!is_plain_glass(glass)) break;
    left *= pass_surface(*entry, glass.glass()->ior, ray);
    const std::optional<GlassSegment> inside = cross_glass(world, glass, ray, kInfinity);
    if (!inside || !inside->end || inside->end->hit.side != Side::kInside ||
        !is_plain_glass(world.material_of(inside->end->hit)) ||
        glass_beyond(world, &glass, inside->end->hit, ray.at(inside->end->distance)))
      break;
    left *= inside->transmittance * pass_surface(*inside->end, 1 / glass.glass()->ior, ray);
    if (left == Color(0) || !is_unturned(direction, ray.direction)) break;
    ray.direction = direction;
  }
  return Color(0);
}

}  // namespace frond
