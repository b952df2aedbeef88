#include "scene/graph/thickness.h"

#include "scene/base/stretch.h"

namespace frond {
namespace {

// The least spread of the points in any direction, over the greatest.
double thinness(const Hull& hull) {
  Vec3 mean(0);
  for (const Vec3& point : hull) mean += point / static_cast<double>(hull.size());
  const Vec3 spread = principal_axes(hull, mean).values;
  return spread.x > 0 ? std::sqrt(spread.z / spread.x) : 0;
}

// 0 at `none`, 1 at `full`, and level beyond them.
double share_between(double value, double none, double full) {
  return std::clamp((value - none) / (full - none), 0.0, 1.0);
}

}  // namespace

Fattening fattening_of(const Survey& survey) {
  // Beads lie on only some points of the attractor, so a rim of this share of their size covers as much.
  constexpr double kLikeBeads = 0.85;
  const GeometrySpec& spec = survey.spec;
  if (spec.depth || spec.has_generator() || spec.foliage || !spec.condensation.empty()) return {};
  const Hull& hull = survey.attractor->hulls[0];
  const double generator = mean_width(hull_of_solid(survey.generator));
  return {.weight =
              std::max(share_between(survey.dimension, 1.99, 1.7), share_between(thinness(hull), 0.15, 0.01)),
          .body = mean_width(hull) / generator,
          .rim = kLikeBeads * survey.visible_pixels() / spec.detail * 2 * survey.piece.radius / generator};
}

double dither_of(const Survey& survey) {
  if (!survey.options.dithers || survey.spec.depth) return 0;
  return levels_per_octave(survey) * std::clamp(-std::log2(survey.attractor->convergence.ratio), 0.5, 2.0);
}

}  // namespace frond
