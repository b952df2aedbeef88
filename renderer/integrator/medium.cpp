#include "renderer/integrator/stages.h"
#include "renderer/media/mist.h"
#include "scene/base/random.h"

namespace frond {
namespace {

void end_in_mist(Path& path, double distance) {
  path.vertex.end(Event::kMist, distance);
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

}  // namespace

void pass_through_mist(const World& world, Batch& batch, int depth) {
  const Mist& mist = *world.mist;
  std::vector<Path> scattered;
  for_each_path(batch, {Use::kMist, depth}, [&](Path& path, const Vec2f& point) {
    const MistSpan span = path.glass ? MistSpan{} : span_in(mist, path.ray, path.vertex.distance);
    if (!(span.length > 0)) return;
    if (depth > 0) {
      if (const double distance = sample_distance(mist, span, point.x); distance < kInfinity)
        end_in_mist(path, distance);
      return;
    }
    const std::optional<Vec3> lamp = brightest_lamp(world, path.ray);
    const Collision collision = force_collision(mist, path.ray, span, lamp ? &*lamp : nullptr, point.x);
    Path& branch = scattered.emplace_back(path);
    branch.id.seed = static_cast<std::uint32_t>(mix(path.id.seed + kGoldenStep));
    branch.weight *= collision.weight;
    end_in_mist(branch, collision.distance);
    path.weight *= transmittance(mist, span);
  });
  batch.paths.insert(batch.paths.end(), scattered.begin(), scattered.end());
}

}  // namespace frond
