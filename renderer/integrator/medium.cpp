#include "renderer/integrator/stages.h"
#include "renderer/media/mist.h"
#include "scene/base/random.h"

namespace frond {
namespace {

void end_in_mist(Path& path, Event event, double distance, float light_share) {
  path.vertex.end(event, distance);
  path.vertex.on_object = false;
  path.vertex.light_share = light_share;
  path.vertex.position = path.ray.at(distance);
  path.vertex.clearance = Vec3(0);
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

Path& add_branch(const Path& path, std::vector<Path>& branches) {
  Path& branch = branches.emplace_back(path);
  branch.id.seed = static_cast<std::uint32_t>(mix(path.id.seed + kGoldenStep));
  return branch;
}

// The light of a lamp has no bound near it, so points found by chance there would be fireflies. Points that
// are even in its angle share that light with them, by the balance heuristic.
void fly_freely(const Mist& mist, const MistSpan& span, const std::optional<LampView>& lamp, Path& path,
                Vec2f point, std::vector<Path>& branches) {
  const float chance = lamp ? static_cast<float>(std::pow(lamp->angle() / kPi, 2)) : 0;
  const auto share_at = [&](double flight) {
    const double density = flight_density(mist, flight);
    return chance > 0 ? static_cast<float>(density / (density + chance * lamp->density(flight))) : 1;
  };
  if (choose(chance, point.y)) {
    const double flight = std::min(lamp->flight(point.y), span.length);
    end_in_mist(add_branch(path, branches), Event::kHalo, span.start + flight, share_at(flight));
  }
  if (const double distance = sample_distance(mist, span, point.x); distance < kInfinity)
    end_in_mist(path, Event::kMist, distance, share_at(distance - span.start));
}

}  // namespace

void pass_through_mist(const World& world, Batch& batch, int depth) {
  const Mist& mist = *world.mist;
  std::vector<Path> branches;
  for_each_path(batch, {Use::kMist, depth}, [&](Path& path, const Vec2f& point) {
    const MistSpan span = path.glass ? MistSpan{} : span_in(mist, path.ray, path.vertex.distance);
    if (!(span.length > 0)) return;
    const std::optional<Vec3> center = brightest_lamp(world, path.ray);
    const std::optional<LampView> lamp = center ? view_from(*center, path.ray, span) : std::nullopt;
    if (depth > 0) return fly_freely(mist, span, lamp, path, point, branches);
    const Collision collision = force_collision(mist, span, lamp, point.x);
    Path& branch = add_branch(path, branches);
    branch.weight *= collision.weight;
    end_in_mist(branch, Event::kMist, collision.distance, 1);
    path.weight *= transmittance(mist, span);
  });
  batch.paths.make_room(branches.size());
  for (const Path& branch : branches) batch.paths.push(branch);
}

}  // namespace frond
