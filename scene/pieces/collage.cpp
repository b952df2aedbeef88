#include "scene/pieces/collage.h"

#include <cmath>

#include "scene/base/stretch.h"
#include "scene/ifs/cell_set.h"
#include "scene/ifs/cover.h"
#include "scene/pieces/beads.h"
#include "scene/pieces/distance.h"

namespace frond {
namespace {

// An upper bound on h(B, W(B)), from a grid in B. A distance changes no faster than the point moves.
double collage_distance(const std::vector<Affine>& maps, const Solid& generator) {
  const int steps = maps.size() > 64 ? 12 : 40;
  const DistanceTo whole(generator);
  std::vector<DistanceTo> images;
  images.reserve(maps.size());
  for (const Affine& map : maps) images.emplace_back(Solid{generator.shape, map * generator.frame});
  double farthest = 0;
  for (int i = 0; i < steps * steps * steps; ++i) {
    const Imath::V3i cell(i % steps, i / steps % steps, i / steps / steps);
    const Vec3 unit = (Vec3(cell) + Vec3(0.5)) * (2.0 / steps) - Vec3(1);
    const Vec3 point = generator.frame(nearest_in_unit(generator.shape, unit));
    double nearest = kInfinity;
    for (const DistanceTo& image : images) nearest = std::min(nearest, image(point));
    farthest = std::max(farthest, nearest);
    for (const Affine& map : maps) farthest = std::max(farthest, whole(map(point)));
  }
  return farthest + norm(generator.frame.linear) * std::sqrt(3) / steps;
}

// An upper bound on h(B, A). The theorem needs plain, contracting maps; failing that, both lie in one ball.
double generator_distance(const Plan& plan) {
  const double ratio = plan.attractor.convergence.ratio;
  const bool plain = ratio < 1 && plan.form.code.rules.empty() && plan.form.code.edges.empty() &&
                     plan.form.condensation.empty() && !plan.form.mesh;
  if (!plain) return 2.2 * plan.piece.radius;  // the ball is around a hull, which can fall a little short
  return collage_distance(plan.attractor.system.affine, plan.generator) / (1 - ratio);
}

// How far a point of the attractor can be from all the points of random iteration.
double largest_gap(const Plan& plan) {
  const Attractor& attractor = plan.attractor;
  const CellCount cells = count_cells(attractor);
  double cell = attractor.ball.radius / 512;
  while (cells.at(cell) > 3e5) cell *= 1.25;
  const Cover truth = cover(attractor, cell, cells.at(cell), 1);
  const std::vector<Point> drawn = iterate_randomly(attractor.system, random_points(plan), 1);
  for (;; cell *= 1.25) {
    CellSet near(cell, attractor.ball.center);
    for (const Point& point : drawn) near.insert(point.position);
    const auto has_neighbour = [&](const Point& point) {
      for (int i = 0; i < 27; ++i) {
        const Imath::V3i step(i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1);
        if (near.contains(point.position + Vec3(step) * cell)) return true;
      }
      return false;
    };
    if (std::all_of(truth.points[0].begin(), truth.points[0].end(), has_neighbour)) {
      return truth.gap + 2 * std::sqrt(attractor.rank) * cell;
    }
  }
}

}  // namespace

std::optional<double> error_bound(const Model& model) {
  const Plan& plan = *model.plan;
  const Form& form = plan.form;
  if (plan.attractor.sampled) return std::nullopt;
  const double scale = norm(form.transform.linear) * (form.scatter ? form.scatter->scale.y : 1);
  const double ratio = plan.attractor.convergence.ratio;
  double bound = model.built.slack;
  if (model.exact) {
    const double by_theorem = form.depth && ratio < 1 ? scale * std::pow(ratio, *form.depth) : 0;
    bound += std::max(model.built.largest, by_theorem) * generator_distance(plan);
  } else if (plan.method == Method::kRandom) {
    bound += scale * largest_gap(plan);
  }
  return std::isfinite(bound) ? std::optional(bound) : std::nullopt;
}

}  // namespace frond
