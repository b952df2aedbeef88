#include "scene/pieces/plan.h"

#include <fmt/core.h>

#include <array>

#include "scene/base/stretch.h"
#include "scene/ifs/dimension.h"
#include "scene/ifs/julia.h"
#include "scene/ifs/orbit.h"
#include "scene/pieces/bent_beads.h"
#include "scene/pieces/primitive.h"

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

void choose_method(Plan& plan) {
  const Form& form = plan.form;
  const Convergence& convergence = plan.attractor.convergence;
  plan.method = form.method;
  // So many words of a given length are a finite set, whether or not the code contracts.
  if (convergence.contracts == Contracts::kOnAverage && form.method != Method::kRandom && !form.depth) {
    plan.method = Method::kRandom;
    plan.notes.push_back(convergence.problem + "; drawn by random iteration");
  }
  if (is_julia(form.code) && (form.depth || form.leaves == Leaves::kExact || form.generator)) {
    throw InputError(
        "a Julia set is drawn as beads by the pixel, so `depth`, `generator` and exact leaves do not apply");
  }
  if (plan.method != Method::kDeterministic || !is_affine(form.code) || form.stored_beads) return;
  const bool stays_round = plan.attractor.self_similar;
  if (form.leaves == Leaves::kBeads) {
    // Shared tiers are beads too, as long as nothing distorts them.
    plan.exact =
        stays_round && is_similarity(form.transform.linear) && is_similarity(plan.generator.frame.linear);
  } else {
    plan.exact = form.leaves == Leaves::kExact || form.generator || stays_round;
  }
}

// At a small depth the largest beads stand well clear of the attractor.
void add_large_beads(const Plan& plan, std::vector<Vec3>& points) {
  const int depth = *plan.form.depth;
  const auto urgency = [&](const Word& word) { return word.length < depth ? word.ratio : 0; };
  for (const Word& word : divide(plan.attractor.system, {}, 2000, urgency).pieces) {
    if (word.length < depth) continue;
    const Affine frame = plan.form.transform * word.map * plan.generator.frame;
    const Solid bead{plan.generator.shape, {diagonal(Vec3(norm(frame.linear))), frame.offset}};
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

Hull hull_of_generator(const Plan& plan) {
  if (!plan.form.mesh) return hull_of_solid(plan.generator);
  std::vector<Vec3> corners;
  append_mapped(plan.generator.frame, plan.form.mesh->vertices, corners);
  return hull_of(corners);
}

Hull drawn_hull(const Plan& plan, const Hull& condensation) {
  const Form& form = plan.form;
  const System& system = plan.attractor.system;
  std::vector<Hull> hulls = plan.attractor.hulls;
  if (is_bent(form.code) && form.depth) hulls[0] = hull_of_bent_words(plan);
  if (form.method == Method::kRandom && !plan.attractor.sampled) hulls[0] = reached_hull(system, hulls[0]);
  if (form.depth && plan.exact) hulls.assign(hulls.size(), hull_of_generator(plan));
  if ((form.depth && plan.exact) || !condensation.empty()) {
    hulls = iterated_hulls(system, std::move(hulls), condensation, std::min(form.depth.value_or(32), 64));
  }
  std::vector<Vec3> points;
  append_mapped(form.transform, hulls[0], points);
  if (form.depth && !plan.exact && !is_bent(form.code)) add_large_beads(plan, points);
  return form.depth && !plan.exact ? hull_of(points) : points;
}

}  // namespace

Plan plan_for(const Form& form) {
  Plan plan{.form = form, .attractor = analyse(form.code)};
  plan.notes = plan.attractor.notes;
  if (form.primitive == Shape::kMesh && !form.mesh) {
    plan.form.mesh = std::make_shared<const Mesh>(hull_mesh(plan.attractor));
    plan.form.generator = plan.form.mesh->frame;
  }
  plan.generator = plan.form.generator ? Solid{form.primitive, *plan.form.generator}
                                       : fitted_generator(plan.attractor, form.primitive);
  plan.dimension = division_dimension(plan.attractor.system);
  choose_method(plan);

  Hull condensation;
  for (const Solid& solid : form.condensation) append_mapped({}, hull_of_solid(solid), condensation);
  plan.hull = after_cuts(drawn_hull(plan, condensation), form.cuts);

  std::vector<Vec3> all = hull_of_generator(plan);
  append_mapped({}, condensation, all);
  for (const Hull& hull : plan.attractor.hulls) append_mapped({}, hull, all);
  plan.piece = ball_around(hull_of(all));
  return plan;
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

Word first_word(const Form& form) {
  return {.address = {0, static_cast<std::uint32_t>(form.coloring.entries.size())}};
}

MaterialId material_id_of(const Form& form, std::uint32_t address) {
  return static_cast<MaterialId>(form.condensation.size() + form.coloring.entries[address]);
}

Solid mapped(const Affine& map, const Solid& solid) {
  Solid result{solid.shape, map * solid.frame, solid.taper};
  Mat3& linear = result.frame.linear;
  linear = thickened(linear, std::max(1e-5 * norm(linear), 1e-100));
  return result;
}

}  // namespace frond
