#include "renderer/integrator/stages.h"
#include "renderer/media/mist.h"
#include "scene/base/random.h"

namespace frond {

namespace {

// Puts the path's vertex in the mist. `light_share` is its weight in sampling the lights, which is under 1
// where a kHalo on the same ray samples them too.
void end_in_mist(const Mist& mist, Batch& batch, Batch::Place at, std::uint32_t traits, double distance,
                 float light_share) {
  Paths& paths = batch.packets[at.packet];
  Rays& rays = batch.rays[at.packet];
  paths.end_at(at.lane, traits);
  rays.t_max[at.lane] = distance;
  paths.position.set(at.lane, rays[at.lane].at(distance));
  paths.face.set(at.lane, Vec3f(0));
  paths.margin[at.lane] = 0;
  paths.bsdfs.color.set(at.lane, mist.color * light_share);
  paths.bsdfs.outgoing.set(at.lane, -Vec3f(rays.direction.get(at.lane)));
  paths.glass_beyond[at.lane] = nullptr;
}

// Where the brightest halo along the ray comes from.
std::optional<Vec3> brightest_lamp(const World& world, const Ray& ray) {
  constexpr size_t kMostLamps = 64;  // more of them light the mist about evenly
  const std::span<const Light> lights = world.lights.nearby();
  std::optional<Vec3> best;
  double most = 0;
  for (const Light& light : lights.first(lights.size() > kMostLamps ? 0 : lights.size())) {
    const LightBounds bounds = *bounds_of(light);
    const Vec3 towards = bounds.ball.center - ray.origin;
    const double miss = (towards.dot(ray.direction) > 0 ? towards.cross(ray.direction) : towards).length();
    const double halo = bounds.power / (miss + bounds.ball.radius + 1e-100);
    if (halo <= most) continue;
    most = halo;
    best = bounds.ball.center;
  }
  return best;
}

Batch::Place add_branch(const World& world, Batch& batch, Batch::Place from) {
  const Batch::Place to = batch.add_path();
  Paths& branch = batch.packets[to.packet];
  copy_path(batch.packets[from.packet], from.lane, branch, to.lane, world.has_casters);
  batch.rays[to.packet].add(to.lane, batch.rays[from.packet][from.lane]);
  branch.ids.seed[to.lane] = static_cast<std::uint32_t>(mix(branch.ids.seed[to.lane] + kGoldenStep));
  return to;
}

// The light of a lamp has no bound near it, so points found by chance there would be fireflies. Points that
// are even in its angle share that light with them, by the balance heuristic.
void fly_freely(const World& world, Batch& batch, Batch::Place at, const MistSpan& span,
                const std::optional<LampView>& lamp, Vec2f point) {
  const Mist& mist = *world.mist;
  const float chance = lamp ? static_cast<float>(std::pow(lamp->angle() / kPi, 2)) : 0;
  const auto share_at = [&](double flight) {
    const double density = flight_density(mist, span, flight);
    return chance > 0 ? static_cast<float>(density / (density + chance * lamp->density(flight))) : 1;
  };
  if (choose(chance, point.y)) {
    const double flight = std::min(lamp->flight(point.y), span.length);
    end_in_mist(mist, batch, add_branch(world, batch, at), kInMist | kHalo, span.start + flight,
                share_at(flight));
  }
  if (const double distance = sample_distance(mist, span, point.x); distance < kInfinity)
    end_in_mist(mist, batch, at, kInMist, distance, share_at(distance - span.start));
}

void pass_lane(const World& world, Batch& batch, Batch::Place at, int depth, const Vec2f& point) {
  const Mist& mist = *world.mist;
  const Ray ray = batch.rays[at.packet][at.lane];
  const MistSpan span = span_in(mist, ray, batch.rays[at.packet].t_max[at.lane]);
  if (!(span.length > 0) || (world.has_glass && batch.packets[at.packet].glass[at.lane])) return;
  const std::optional<Vec3> center = brightest_lamp(world, ray);
  const std::optional<LampView> lamp = center ? view_from(*center, ray, span) : std::nullopt;
  if (depth > 0) return fly_freely(world, batch, at, span, lamp, point);
  const Collision collision = force_collision(mist, span, lamp, point.x);
  const Batch::Place branch = add_branch(world, batch, at);
  batch.packets[branch.packet].weight[branch.lane] *= collision.weight;
  end_in_mist(mist, batch, branch, kInMist, collision.distance, 1);
  batch.packets[at.packet].weight[at.lane] *= transmittance(mist, span);
}

}  // namespace

void pass_through_mist(const World& world, Batch& batch, int depth) {
  // Branches are added as it goes, and do not pass through again.
  const size_t size = batch.size;
  const LaneMask last = size > 0 ? batch.packets[size - 1].alive : 0;
  for (size_t i = 0; i < size; ++i) {
    const UnitPoints points = draw_points(batch.packets[i].ids, {Use::kMist, depth});
    for (const size_t lane : EachLane{i + 1 == size ? last : batch.packets[i].alive})
      pass_lane(world, batch, {i, lane}, depth, points[lane]);
  }
}

}  // namespace frond
