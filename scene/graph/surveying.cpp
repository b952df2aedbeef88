#include "scene/graph/surveying.h"

#include "scene/fractal/affine/dimension.h"
#include "scene/fractal/plant/leafing.h"
#include "scene/graph/strategy.h"
#include "scene/mesh/convex_hull.h"

namespace frond {

namespace {

// The extremes of hull_of, and those in 256 more directions on a Fibonacci spiral.
std::vector<Vec3> fine_extremes(std::span<const Vec3> points) {
  constexpr int kDirections = 256;
  std::vector<Vec3> extremes = hull_of(points);
  for (int i = 0; i < kDirections && !points.empty(); ++i) {
    const double z = (2 * i + 1.0) / kDirections - 1;
    const Vec3 towards = rotation({0, 0, 1}, 360 * std::numbers::phi * i) * Vec3(std::sqrt(1 - z * z), 0, z);
    const Vec3 extreme =
        *std::ranges::max_element(points, {}, [&](const Vec3& point) { return point.dot(towards); });
    if (std::ranges::find(extremes, extreme) == extremes.end()) extremes.push_back(extreme);
  }
  return extremes;
}

// The attractor's convex hull: exact if it has few corners, and otherwise through its fine_extremes.
Mesh hull_mesh(const Attractor& attractor) {
  constexpr double kMostPoints = 1e6;  // mapped in all
  std::vector<Hull> hulls = attractor.hulls;
  double mapped = 0;
  for (int step = 0; step < 16 && mapped < kMostPoints && !attractor.sampled; ++step) {
    for (size_t state = 0; state < hulls.size() && mapped < kMostPoints; ++state) {
      std::vector<Vec3> points;
      for (const Word& word : shrinking_words(attractor.system, {.state = state}, 64))
        append_mapped(word.map, hulls[word.state], points);
      mapped += static_cast<double>(points.size());
      hulls[state] = fine_extremes(points);
    }
  }
  const bool is_point = max_component(box_around(hulls[0]).size()) < 1e-9 * attractor.ball.radius;
  return convex_hull(is_point ? hull_of(attractor.ball) : hulls[0]);
}

// The part of the hull that the planes keep, or all of it if they keep nothing.
Hull after_cuts(Hull hull, std::span<const HalfSpace> cuts) {
  for (const HalfSpace& cut : cuts) {
    const auto room_at = [&](const Vec3& point) { return cut.offset - cut.normal.dot(point); };
    std::vector<Vec3> kept;
    for (const Vec3& inner : hull) {
      if (room_at(inner) < 0) continue;
      kept.push_back(inner);
      for (const Vec3& outer : hull) {
        if (room_at(outer) < 0)
          kept.push_back(inner + (outer - inner) * (room_at(inner) / (room_at(inner) - room_at(outer))));
      }
    }
    if (!kept.empty()) hull = hull_of(kept);
  }
  return hull;
}

Solid fitted_generator(const Attractor& attractor, Shape shape) {
  const Ball& ball = attractor.ball;
  if (shape == Shape::kSphere) return {shape, {diagonal(Vec3(ball.radius)), ball.center}};
  Box box;
  for (const Hull& hull : attractor.hulls) box.extendBy(box_around(hull));
  // A flat box would be invisible, so a side of no length gets that of the next longer one. The effect fades
  // as the side grows, so that a sweep does not jump.
  constexpr double kThin = 0.05;
  Vec3 half = box.size() / 2;
  std::array<int, 3> axes{0, 1, 2};
  std::ranges::sort(axes, std::greater(), [&](int axis) { return half[axis]; });
  double longer = ball.radius;
  for (const int axis : axes) longer = half[axis] = std::max(half[axis], longer - half[axis] / kThin);
  return {shape, {diagonal(half), box.center()}};
}

// At a small depth the largest beads stand well clear of the attractor.
void add_large_beads(const Survey& survey, std::vector<Vec3>& points) {
  const int depth = *survey.spec.depth;
  const auto urgency = [&](const Word& word) { return word.length < depth ? word.ratio : 0; };
  for (const Word& word : divide(survey.attractor->system, {}, 2000, urgency).pieces) {
    if (word.length < depth) continue;
    const Affine frame = survey.spec.transform * word.map * survey.generator.frame;
    const Solid bead{survey.generator.shape, {diagonal(Vec3(norm(frame.linear))), frame.offset}};
    append_mapped({}, hull_of_solid(bead), points);
  }
}

// Random iteration may never come near the far parts of an attractor, and the camera should frame what is
// there.
Hull reached_hull(const System& system, const Hull& whole) {
  const std::vector<Vec3> points = positions_of(iterate_randomly(system, 200'000, 1));
  if (points.empty()) return whole;
  const double reach = box_around(points).size().length() / box_around(whole).size().length();
  return reach > 1e-6 && reach < 0.5 ? hull_of(points) : whole;
}

Hull hull_of_generator(const Survey& survey) {
  if (!survey.mesh) return hull_of_solid(survey.generator);
  std::vector<Vec3> corners;
  append_mapped(survey.generator.frame, survey.mesh->vertices, corners);
  return hull_of(corners);
}

Hull drawn_hull(const Survey& survey, const std::vector<Hull>& condensation) {
  const GeometrySpec& spec = survey.spec;
  // The copies of a scatter stand on the foot that they all share: the code's own, if the scene names none.
  if (spec.is_grown() && (!spec.scatter || spec.foot))
    return grown_hull(survey, hull_of_generator(survey), spec.scatter ? 4 : 1);
  const System& system = survey.attractor->system;
  const Strategy strategy = choose_strategy(survey);
  std::vector<Hull> hulls = survey.attractor->hulls;
  if (strategy.source.hull) hulls[0] = strategy.source.hull(survey);
  if (spec.method == Method::kRandom && !survey.attractor->sampled) hulls[0] = reached_hull(system, hulls[0]);
  const bool shows_generator = spec.depth && strategy.exact && !spec.foliage;
  if (shows_generator) hulls.assign(hulls.size(), hull_of_generator(survey));
  if (shows_generator || !spec.condensation.empty())
    hulls = iterated_hulls(system, std::move(hulls), condensation, std::min(spec.depth.value_or(32), 64));
  return hulls[0];
}

}  // namespace

Survey survey_of(const Object& object) {
  const GeometrySpec& spec = object.spec;
  Survey survey{std::make_shared<const Fractal>(object.fractal),
                spec,
                object.options,
                std::make_shared<const Attractor>(object.fractal.attractor()),
                std::make_shared<const Coloring>(spec.coloring),
                spec.mesh};
  const Attractor& attractor = *survey.attractor;
  if (spec.is_hull()) survey.mesh = std::make_shared<const Mesh>(hull_mesh(attractor));
  survey.generator =
      spec.has_generator()
          ? Solid{spec.primitive, spec.generator ? *spec.generator : survey.mesh->frame, spec.taper}
          : fitted_generator(attractor, spec.primitive);
  survey.dimension = division_dimension(attractor.system);
  // The sets of a plant differ in size, so the ratios of its first words say little.
  if (spec.is_grown() && !attractor.system.code.edges.empty())
    survey.dimension = object.fractal.dimension(attractor).value_or(survey.dimension);

  const Wood wood(attractor.system, spec);
  survey.wood = std::make_shared<const std::vector<std::vector<Leaf>>>(wood.joined_by_state());
  std::vector<Hull> condensation(attractor.hulls.size());
  for (size_t state = 0; state < condensation.size(); ++state) {
    for (const Leaf& part : wood.solids(state))
      append_mapped({}, hull_of_solid(part.solid), condensation[state]);
  }
  std::vector<Vec3> all = hull_of_generator(survey);
  for (const Solid& solid : spec.condensation) append_mapped({}, hull_of_solid(solid), all);
  for (const Hull& hull : attractor.hulls) append_mapped({}, hull, all);
  survey.piece = ball_around(hull_of(all));
  survey.own_hull = drawn_hull(survey, condensation);
  return moved(std::move(survey), spec.transform);
}

bool are_alike(const Object& a, const Object& b) {
  if (a.fractal != b.fractal || a.options != b.options || a.default_colors != b.default_colors) return false;
  // The size of a plant decides how far it forks, and so its hull.
  if (a.spec.foliage && std::abs(std::log(norm(a.spec.transform.linear) / norm(b.spec.transform.linear))) > 1)
    return false;
  // A transform that distorts beads rules out shared tiers.
  if (a.spec.leaves == Leaves::kBeads &&
      is_similarity(a.spec.transform.linear) != is_similarity(b.spec.transform.linear))
    return false;
  GeometrySpec spec = a.spec;
  spec.transform = b.spec.transform;
  return spec == b.spec;
}

Survey moved(Survey survey, const Affine& transform) {
  survey.spec.transform = transform;
  std::vector<Vec3> points;
  append_mapped(transform, survey.own_hull, points);
  if (survey.spec.depth && !choose_strategy(survey).exact) {
    if (survey.fractal->traits().is_affine) add_large_beads(survey, points);
    points = hull_of(points);
  }
  // What lies below the foot is in the ground.
  for (Vec3& point : points) {
    if (survey.spec.foot) point.y = std::max(point.y, transform(*survey.spec.foot).y);
  }
  if (survey.spec.foot) points.push_back(transform(*survey.spec.foot));
  survey.hull = after_cuts(points, survey.spec.cuts);
  return survey;
}

}  // namespace frond
