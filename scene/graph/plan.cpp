#include "scene/graph/plan.h"

#include <fmt/core.h>

#include <array>

#include "scene/base/stretch.h"
#include "scene/fractal/affine/dimension.h"
#include "scene/fractal/ifs/orbit.h"
#include "scene/fractal/julia/julia_cells.h"
#include "scene/fractal/nonlinear/nonlinear.h"
#include "scene/graph/primitive.h"

namespace frond {
namespace {

Solid fitted_generator(const Attractor& attractor, Shape shape) {
  const Ball& ball = attractor.ball;
  if (shape == Shape::kSphere) return {shape, {diagonal(Vec3(ball.radius)), ball.center}};
  Box box;
  for (const Hull& hull : attractor.hulls) box.extendBy(box_around(hull));
  // A side with no length takes that of the next longer one, and lets go of it as it gains its own.
  constexpr double kThin = 0.05;
  Vec3 half = box.size() / 2;
  std::array<int, 3> axes{0, 1, 2};
  std::ranges::sort(axes, std::greater(), [&](int axis) { return half[axis]; });
  double longer = ball.radius;
  for (const int axis : axes) longer = half[axis] = std::max(half[axis], longer - half[axis] / kThin);
  return {shape, {diagonal(half), box.center()}};
}

void choose_method(Survey& survey) {
  const GeometrySpec& spec = survey.spec;
  const Convergence& convergence = survey.attractor.convergence;
  survey.method = spec.method;
  // So many words of a given length are a finite set, whether or not the code contracts.
  if (convergence.contracts == Contracts::kOnAverage && spec.method != Method::kRandom && !spec.depth) {
    survey.method = Method::kRandom;
    survey.notes.push_back(convergence.problem + "; drawn by random iteration");
  }
  if (is_julia(spec.code) && (spec.depth || spec.leaves == Leaves::kExact || spec.generator)) {
    throw InputError(
        "a Julia set is drawn as beads by the pixel, so `depth`, `generator` and exact leaves do not apply");
  }
  if (survey.method != Method::kDeterministic || !is_affine(spec.code) || spec.stored_beads) return;
  const bool stays_round = survey.attractor.self_similar;
  if (spec.leaves == Leaves::kBeads) {
    // Shared tiers are beads too, as long as nothing distorts them.
    survey.exact =
        stays_round && is_similarity(spec.transform.linear) && is_similarity(survey.generator.frame.linear);
  } else {
    survey.exact = spec.leaves == Leaves::kExact || spec.generator || stays_round;
  }
}

// At a small depth the largest beads stand well clear of the attractor.
void add_large_beads(const Survey& survey, std::vector<Vec3>& points) {
  const int depth = *survey.spec.depth;
  const auto urgency = [&](const Word& word) { return word.length < depth ? word.ratio : 0; };
  for (const Word& word : divide(survey.attractor.system, {}, 2000, urgency).pieces) {
    if (word.length < depth) continue;
    const Affine frame = survey.spec.transform * word.map * survey.generator.frame;
    const Solid bead{survey.generator.shape, {diagonal(Vec3(norm(frame.linear))), frame.offset}};
    append_mapped({}, hull_of_solid(bead), points);
  }
}

// Random iteration may never come near the far parts of an attractor, and the camera should frame what is
// there.
Hull reached_hull(const System& system, const Hull& whole) {
  std::vector<Vec3> points;
  for (const Point& point : iterate_randomly(system, 200'000, 1)) points.push_back(point.position);
  if (points.empty()) return whole;
  const double reach = box_around(points).size().length() / box_around(whole).size().length();
  return reach > 1e-6 && reach < 0.5 ? hull_of(points) : whole;
}

Hull hull_of_generator(const Survey& survey) {
  if (!survey.spec.mesh) return hull_of_solid(survey.generator);
  std::vector<Vec3> corners;
  append_mapped(survey.generator.frame, survey.spec.mesh->vertices, corners);
  return hull_of(corners);
}

Hull drawn_hull(const Survey& survey, const Hull& condensation) {
  const GeometrySpec& spec = survey.spec;
  const System& system = survey.attractor.system;
  std::vector<Hull> hulls = survey.attractor.hulls;
  if (is_nonlinear(spec.code) && spec.depth) hulls[0] = hull_of_bent_words(survey);
  if (spec.method == Method::kRandom && !survey.attractor.sampled) hulls[0] = reached_hull(system, hulls[0]);
  if (spec.depth && survey.exact) hulls.assign(hulls.size(), hull_of_generator(survey));
  if ((spec.depth && survey.exact) || !condensation.empty()) {
    hulls = iterated_hulls(system, std::move(hulls), condensation, std::min(spec.depth.value_or(32), 64));
  }
  std::vector<Vec3> points;
  append_mapped(spec.transform, hulls[0], points);
  if (spec.depth && !survey.exact && !is_nonlinear(spec.code)) add_large_beads(survey, points);
  return spec.depth && !survey.exact ? hull_of(points) : points;
}

}  // namespace

Survey survey_of(const GeometrySpec& spec) {
  Survey survey{.spec = spec, .attractor = analyse(spec.code)};
  survey.notes = survey.attractor.notes;
  if (spec.primitive == Shape::kMesh && !spec.mesh) {
    survey.spec.mesh = std::make_shared<const Mesh>(hull_mesh(survey.attractor));
    survey.spec.generator = survey.spec.mesh->frame;
  }
  survey.generator = survey.spec.generator ? Solid{spec.primitive, *survey.spec.generator}
                                           : fitted_generator(survey.attractor, spec.primitive);
  survey.dimension = division_dimension(survey.attractor.system);
  choose_method(survey);

  Hull condensation;
  for (const Solid& solid : spec.condensation) append_mapped({}, hull_of_solid(solid), condensation);
  survey.hull = after_cuts(drawn_hull(survey, condensation), spec.cuts);

  std::vector<Vec3> all = hull_of_generator(survey);
  append_mapped({}, condensation, all);
  for (const Hull& hull : survey.attractor.hulls) append_mapped({}, hull, all);
  survey.piece = ball_around(hull_of(all));
  return survey;
}

Hull hull_of_solid(const Solid& solid) {
  Hull unit;
  if (solid.shape == Shape::kSphere) {
    // In its principal frame, so that a round one's extremes stay on the axes.
    Hull hull;
    const Svd parts = svd(solid.frame.linear);
    append_mapped({parts.u * diagonal(parts.values) * parts.u.transposed(), solid.frame.offset},
                  hull_of(Ball{Vec3(0), 1}), hull);
    return hull;
  }
  const bool round = solid.shape == Shape::kBranch;
  for (int corner = 0; corner < (round ? 8 : 4); ++corner) {
    const Vec3 rim = round ? rotation({0, 0, 1}, 45 * corner) * Vec3(1, 0, 0)
                           : rotation({0, 0, 1}, 90 * corner) * Vec3(1, 1, 0);
    unit.push_back(solid.frame(rim - Vec3(0, 0, 1)));
    unit.push_back(solid.frame(rim * solid.taper + Vec3(0, 0, 1)));
  }
  return unit;
}

Word first_word(const GeometrySpec& spec) {
  return {.address = {0, static_cast<std::uint32_t>(spec.coloring.entries.size())}};
}

MaterialId material_id_of(const GeometrySpec& spec, std::uint32_t address) {
  return static_cast<MaterialId>(spec.condensation.size() + spec.coloring.entries[address]);
}

Solid mapped(const Affine& map, const Solid& solid) {
  Solid result{solid.shape, map * solid.frame, solid.taper};
  Mat3& linear = result.frame.linear;
  linear = thickened(linear, std::max(1e-5 * norm(linear), 1e-100));
  return result;
}

}  // namespace frond
