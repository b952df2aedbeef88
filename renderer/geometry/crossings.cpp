#include "renderer/geometry/crossings.h"

#include "renderer/geometry/interior.h"
#include "scene/base/limits.h"

namespace frond {

namespace {

// How far along the ray it is clear of the surface.
double step_past(const Hit& hit, const Ray& ray) {
  return hit.margin / std::max(std::abs(hit.normal.dot(ray.direction)), 0.02);
}

}  // namespace

void find_crossings(const Aggregate& aggregate, const Ray& ray, std::vector<double>& distances) {
  static const std::vector<std::optional<Color>> all_clear(limits::kColors.most + limits::kSolids.most + 1,
                                                           Color(0));
  double at = 0;
  while (const std::optional<Intersection> entry =
             intersect(aggregate, {ray.at(at), ray.direction}, kInfinity)) {
    const double start = at + entry->distance;
    double end = start;
    at = start + step_past(entry->hit, ray);
    // It goes on from one object into another, until none holds it.
    for (size_t object = entry->hit.object, missed = 0; missed < aggregate.models.size();
         object = (object + 1) % aggregate.models.size()) {
      const std::optional<Passage> passage =
          pass_through(aggregate, object, all_clear, {ray.at(at), ray.direction}, kInfinity);
      missed = passage ? 0 : missed + 1;
      if (!passage) continue;
      end = at + passage->distance;
      at = end + step_past(*passage->exit, ray);
    }
    if (end > start) distances.insert(distances.end(), {start, end});
  }
}

}  // namespace frond
