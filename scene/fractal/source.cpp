#include "scene/fractal/source.h"

#include "scene/fractal/anchored.h"
#include "scene/fractal/fractal.h"

namespace frond {

namespace {

std::vector<Point> orbit_of(const LeafRequest& request) {
  const Survey& survey = request.survey;
  const Attractor& attractor = *survey.attractor;
  const size_t count = random_points(survey.spec);
  // While it is built, a bead takes about three times its final size.
  require_memory(3 * bytes_for(0, 0, static_cast<double>(count)), request.memory_budget, "`points`");
  std::vector<Point> orbit = survey.fractal->points(attractor, count, survey.addresses());
  if (attractor.convergence.contracts == Contracts::kOnAverage) {
    // It throws a few points arbitrarily far. Those that the camera would not frame are left out.
    const Box bulk = box_around(attractor.hulls[0]);
    const Vec3 margin(0.05 * attractor.ball.radius);
    const Box framed(bulk.min - margin, bulk.max + margin);
    std::erase_if(orbit, [&](const Point& point) {
      return !std::isfinite(point.position.length2()) || !framed.intersects(point.position);
    });
  }
  if (orbit.empty()) throw InputError("random iteration draws no point; check the rules and probabilities");
  return orbit;
}

Slack add_orbit(const std::vector<Point>& orbit, const LeafRequest& request, LeafSink& sink) {
  const GeometrySpec& spec = request.survey.spec;
  const bool keeps_all = spec.method == Method::kRandom && !spec.scatter;
  if (request.survey.options.dithers && !keeps_all) return add_anchored(request, orbit, sink);
  const auto add = keeps_all ? &LeafSink::add_bead : &LeafSink::add_bead_once;
  double largest = 0;
  for (const Point& point : orbit) {
    const Vec3 center = spec.transform(point.position);
    const double radius = request.bead_diameter(resolution_over(request.lod, center, 0).finest) / 2;
    largest = std::max(largest, radius);
    (sink.*add)(center, radius, request.survey.material_at(point.address));
  }
  return (std::sqrt(3) + LeafSink::kMergeDistance) * largest;
}

}  // namespace

void add_ball(const Survey& survey, const Ball& ball, double pixel, MaterialId material_id, LeafSink& sink) {
  constexpr double kLargestBead = 200;  // in pixels; it is stored in floats
  const GeometrySpec& spec = survey.spec;
  const Affine frame = spec.transform * Affine{diagonal(Vec3(ball.radius)), ball.center};
  const double radius = norm(frame.linear);
  if (survey.options.in_doubles || radius > kLargestBead * pixel ||
      (radius > 2 * pixel && !is_similarity(frame.linear))) {
    const bool is_round = spec.primitive == Shape::kSphere || !is_similarity(frame.linear);
    sink.leaves.push_back(
        {{spec.primitive, is_round ? frame : Affine{diagonal(Vec3(radius)), frame.offset}}, material_id});
  } else {
    sink.add_bead(frame.offset, radius, material_id);
  }
}

size_t random_points(const GeometrySpec& spec) {
  // As a fallback it replaces a method that would miss nothing, so it takes more points.
  return static_cast<size_t>(spec.points.value_or(spec.method == Method::kRandom ? 50'000 : 2'000'000));
}

LeafSource random_source() {
  const auto emit = [orbit = std::vector<Point>()](const LeafRequest& request, LeafSink& sink) mutable {
    if (orbit.empty()) orbit = orbit_of(request);
    return add_orbit(orbit, request, sink);
  };
  return {"beads by random iteration", {"method", "points", "detail"}, emit};
}

}  // namespace frond
