#include "scene/graph/collage.h"

#include <cmath>

#include "scene/base/stretch.h"
#include "scene/fractal/affine/cover.h"
#include "scene/fractal/fixed_point.h"
#include "scene/fractal/fractal.h"
#include "scene/fractal/ifs/cell_set.h"
#include "scene/graph/distance.h"

namespace frond {
namespace {

// An upper bound on the Hausdorff distance between the generator and its images under the maps. It is sampled
// on a grid, and the last term covers what lies between the samples.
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

// An upper bound on the Hausdorff distance between the generator and the attractor. The theorem needs plain,
// contracting maps; failing that, both lie in one ball.
double generator_distance(const Survey& survey) {
  const double ratio = survey.attractor->convergence.ratio;
  const Code& code = survey.fractal->code();
  const bool plain = ratio < 1 && code.rules.empty() && code.edges.empty() &&
                     survey.spec.condensation.empty() && !survey.mesh;
  if (!plain) return 2.2 * survey.piece.radius;  // the ball is around a hull, which can fall a little short
  return collage_distance(survey.attractor->system.affine, survey.generator) / (1 - ratio);
}

// How far a point of the attractor can be from all the points of random iteration.
double largest_gap(const Survey& survey) {
  const Attractor& attractor = *survey.attractor;
  const CellCount cells = count_cells(attractor, affine_cover);
  double cell = attractor.ball.radius / 512;
  while (cells.at(cell) > 3e5) cell *= 1.25;
  const Cover truth = affine_cover(attractor, cell, cells.at(cell), 1);
  const std::vector<Point> drawn = iterate_randomly(attractor.system, random_points(survey.spec), 1);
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
    if (std::ranges::all_of(truth.points[0], has_neighbour)) {
      return truth.gap + 2 * std::sqrt(attractor.rank) * cell;
    }
  }
}

}  // namespace

std::optional<double> error_bound(const Model& model) {
  const Survey& survey = *model.survey;
  const GeometrySpec& spec = survey.spec;
  if (std::holds_alternative<PlainShape>(*survey.fractal)) return 0;
  if (survey.attractor->sampled || spec.is_grown()) return std::nullopt;
  const double scale = survey.scale() * (spec.scatter ? spec.scatter->scale.y : 1);
  const double ratio = survey.attractor->convergence.ratio;
  double bound = model.root.slack;
  if (model.strategy.exact) {
    const double by_theorem = spec.depth && ratio < 1 ? scale * std::pow(ratio, *spec.depth) : 0;
    bound += std::max(model.root.largest, by_theorem) * generator_distance(survey);
  } else if (model.strategy.method == Method::kRandom) {
    bound += scale * largest_gap(survey);
  }
  return std::isfinite(bound) ? std::optional(bound) : std::nullopt;
}

}  // namespace frond
