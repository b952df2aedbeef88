#include "renderer/integrator/caustics/highlights.h"

#include "renderer/integrator/glass.h"
#include "renderer/materials/dielectric.h"

namespace frond {

namespace {

constexpr float kWidestHighlight = 0.7f;  // as the sine of half its angle, like the others
constexpr float kNarrowestHighlight = 0.002f;

}  // namespace

void begin_cones(const World& world, Paths& paths) {
  const View& view = world.camera.view;
  const double pixel = nominal_pixel(view) / 2;
  paths.cone_width.fill(view.perspective ? 0 : static_cast<float>(pixel));
  paths.cone_spread.fill(view.perspective ? static_cast<float>(pixel) : 0);
  paths.chance.fill(1);
}

void widen_cones(const World& world, Paths& paths, const Rays& rays, const Hits& hits) {
  for (const size_t lane : EachLane{paths.with(kOnSurface) & ~paths.with(kDiffused)}) {
    paths.cone_width[lane] += paths.cone_spread[lane] * static_cast<float>(rays.t_max[lane]);
    if (!paths.has(lane, kOnObject)) continue;
    const WorldObject& object = world.objects[hits.object[lane]];
    // Flat faces part the rays only once the cone takes in several.
    const float turn =
        std::max(paths.cone_width[lane] / (object.leaf_radius + 1e-30f) - (object.is_round ? 0 : 0.1f), 0.0f);
    paths.cone_spread[lane] =
        std::min(paths.cone_spread[lane] + turn * (paths.has(lane, kOnGlass) ? 0.2f : 1), kWidestHighlight);
  }
}

void note_chances(Paths& paths, const BsdfSamples& next) {
  for (const size_t lane : EachLane{paths.with(kSpecular) & ~paths.with(kDiffused)}) {
    const Bsdf bsdf = paths.bsdfs[lane];
    if (next.pdf[lane] != kDeltaPdf) {
      paths.cone_spread[lane] =
          std::max(paths.cone_spread[lane], 0.5f / std::sqrt(kPiFloat * next.pdf[lane] + 0.5f));
    } else if (paths.has(lane, kOnGlass) && !has_lane(next.transmitted, lane)) {
      paths.chance[lane] *= fresnel_reflectance(bsdf.normal.dot(bsdf.outgoing), bsdf.eta);
    }
  }
}

LaneMask lanes_with_highlights(const World& world, const Paths& paths, int depth) {
  if (!world.widens_highlights) return 0;
  // A first vertex that is rough has sampled the lights itself.
  const LaneMask cast = paths.with(kCast) & ~paths.with(kDiffused);
  return depth > 1 ? cast : cast & lanes_where([&](size_t lane) { return paths.pdf[lane] == kDeltaPdf; });
}

Color highlights_along(const World& world, const Paths& paths, const Rays& rays, size_t lane, int depth) {
  const Ray ray = rays[lane];
  const MaterialSlot* const glass = world.has_glass ? paths.glass[lane] : nullptr;
  const float chance = paths.chance[lane] * (world.disperses && paths.wavelength[lane] != 0 ? 0.05f : 1);
  const double least =
      std::min(std::max(paths.cone_spread[lane], depth > 1 ? kNarrowestHighlight / std::sqrt(chance) : 0),
               kWidestHighlight);
  // Shadow rays have found the lights of no size from the first vertex, and from any coat.
  const bool sees_points = depth > 1 && !(paths.has(lane, kMetOpaque) && paths.has(lane, kRefracted));
  Color sum(0);
  const auto add = [&](Cone cone) {
    if (cone.sine == 0 && !sees_points) return;
    const double distance = cone.distance * std::max(1 - cone.sine, 0.0), power = 2 / (2 - cone.drop());
    const bool is_widened = cone.sine < least;
    cone.sine = std::max(cone.sine, least);
    if (!contains(cone, ray.direction)) return;
    const double reach = is_widened ? distance : distance_to_surface(cone, ray.direction);
    if (reach > rays.t_max[lane]) return;
    const std::optional<GlassSegment> way = glass ? cross_glass(world, *glass, ray, reach) : std::nullopt;
    const Color radiance =
        is_widened ? cone.power * static_cast<float>(power / (2 * cone.drop())) : cone.radiance();
    sum += radiance * (way ? way->transmittance : Color(1));
  };
  for (const Light& light : paths.has(lane, kEscaped) ? world.lights.all() : world.lights.nearby()) {
    if (const std::optional<Cone> cone = cone_of(light, ray.origin)) add(*cone);
  }
  return sum;
}

}  // namespace frond
