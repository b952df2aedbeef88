// From a vertex to the next ray.
#include "renderer/integrator/caustics/highlights.h"
#include "renderer/integrator/glass.h"
#include "renderer/integrator/stages.h"
#include "renderer/media/mist.h"

namespace frond {

namespace {

// A normal that grain or ripples have tilted can put a direction on the wrong side of the surface itself.
FROND_WIDE void stop_leaks(const Paths& paths, const Lanes3<float>& incoming, BsdfEvals& found) {
  for_all_lanes([&](size_t lane) {
    const Vec3f direction = incoming.get(lane);
    const bool leaks = direction.dot(paths.face.get(lane)) * direction.dot(paths.bsdfs.normal.get(lane)) < 0;
    found.set(lane, {select(leaks, Color(0), found.value.get(lane)), select(leaks, 0.0f, found.pdf[lane])});
  });
}

void disperse(Paths& paths, int depth) {
  const auto disperses = [](const MaterialSlot* glass) { return glass && glass->glass()->abbe; };
  std::optional<UnitPoints> points;
  for (const size_t lane : EachLane{paths.bsdfs.dielectric}) {
    const MaterialSlot *here = paths.glass[lane], *beyond = paths.glass_beyond[lane];
    if (paths.wavelength[lane] != 0 || !(disperses(here) || disperses(beyond))) continue;
    if (!points) points = draw_points(paths.ids, {Use::kWavelength, depth});
    const auto [nanometres, weight] = sample_wavelength(points->u[lane]);
    paths.wavelength[lane] = nanometres;
    paths.beta.set(lane, paths.beta.get(lane) * weight);
    paths.bsdfs.eta[lane] = index_of(beyond, nanometres) / index_of(here, nanometres);
  }
}

void scatter_in_mist(const Mist& mist, const Paths& paths, size_t lane, const Vec2f& point,
                     BsdfSamples& next) {
  const Vec3f before = -paths.bsdfs.outgoing.get(lane);
  const Vec3f after = unit(sample_phase_function(mist.anisotropy, before, point));
  next.set(lane, {after, paths.has(lane, kHalo) ? Color(0) : mist.color,
                  phase_function(mist.anisotropy, before.dot(after))});
}

std::uint32_t history_after(std::uint32_t traits, bool is_delta, bool transmitted) {
  const auto has = [&](std::uint32_t any) { return (traits & any) != 0; };
  const auto bit = [](bool holds, Trait trait) { return select(holds, std::uint32_t{trait}, 0u); };
  const bool casts = has(kSpecular | select(is_delta, std::uint32_t{kOnMirror}, 0u));
  return (traits & ~kCast) | bit(all_hold(!casts, !is_delta), kDiffused) | bit(casts, kCast) |
         bit(!has(kOnGlass), kMetOpaque) | bit(transmitted, kRefracted);
}

FROND_WIDE void take_directions(Paths& paths, const BsdfSamples& next, Rays& rays) {
  Lanes3<float> directions;
  const LaneMask through = next.transmitted;
  paths.alive &= lanes_where([&](size_t lane) {
    const Vec3f direction = next.direction.get(lane), face = paths.face.get(lane);
    const bool transmitted = has_lane(through, lane);
    // One that leaks is mirrored to the right side, so that no light is lost. No shadow ray stands for that.
    const bool leaks = direction.dot(face) * select(transmitted, -1.0f, 1.0f) < 0;
    directions.set(lane, select(leaks, -reflect(direction, face), direction));
    paths.pdf[lane] = select(leaks, kDeltaPdf, next.pdf[lane]);
    paths.last_normal.set(lane, paths.receiving_normal(lane));
    paths.traits[lane] = history_after(paths.traits[lane], next.pdf[lane] == kDeltaPdf, transmitted);
    const Color beta = paths.beta.get(lane) * next.weight.get(lane);
    paths.beta.set(lane, beta);
    return beta.x + beta.y + beta.z > 0;
  });
  for_all_lanes([&](size_t lane) {
    rays.origin.set(lane, paths.origin_on_side(lane, has_lane(through, lane)));
    rays.direction.set(lane, Vec3(directions.get(lane)));
  });
}

FROND_WIDE LaneMask lanes_at_risk(const Paths& paths) {
  return paths.alive &
         lanes_where([&](size_t lane) { return max_of(paths.beta.get(lane)) < paths.roulette[lane]; });
}

FROND_WIDE void roll(Paths& paths, const Lanes<float>& dice) {
  paths.alive &= lanes_where([&](size_t lane) {
    const float strength = max_of(paths.beta.get(lane));
    paths.beta.set(lane, paths.beta.get(lane) * max_of(paths.roulette[lane] / (strength + 1e-30f), 1.0f));
    return strength > dice[lane] * paths.roulette[lane];
  });
}

}  // namespace

BsdfEvals evaluate(const World& world, const Paths& paths, const Lanes3<float>& incoming, LaneMask lanes,
                   LaneMask glints) {
  BsdfEvals found = evaluate(paths.bsdfs, incoming, lanes, glints);
  stop_leaks(paths, incoming, found);
  for (const size_t lane : EachLane{world.mist ? lanes & paths.with(kInMist) : 0}) {
    const float phase =
        phase_function(world.mist->anisotropy, -incoming.get(lane).dot(paths.bsdfs.outgoing.get(lane)));
    found.set(lane, {paths.bsdfs.color.get(lane) * phase, phase});
  }
  return found;
}

void sample_directions(const World& world, Batch& batch, int depth) {
  for (size_t i = 0; i < batch.size; ++i) {
    Paths& paths = batch.packets[i];
    if (world.disperses) disperse(paths, depth);
    const UnitPoints points = draw_points(paths.ids, {Use::kDirection, depth});
    const UnitPoints choices =
        paths.bsdfs.dielectric != 0 ? draw_points(paths.ids, {Use::kChoices, depth}) : points;
    BsdfSamples next = sample(paths.bsdfs, points, choices.v);
    for (const size_t lane : EachLane{world.mist ? paths.with(kInMist) : 0})
      scatter_in_mist(*world.mist, paths, lane, points[lane], next);
    if (world.widens_highlights) note_chances(paths, next);
    take_directions(paths, next, batch.rays[i]);
    for (const size_t lane : EachLane{next.transmitted & paths.bsdfs.dielectric})
      paths.glass[lane] = paths.glass_beyond[lane];
  }
}

void play_roulette(Batch& batch, int depth) {
  for (Paths& paths : batch.paths()) {
    if (lanes_at_risk(paths) != 0) roll(paths, draw_points(paths.ids, {Use::kChoices, depth}).u);
  }
}

}  // namespace frond
