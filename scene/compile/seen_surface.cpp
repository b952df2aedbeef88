#include "scene/base/stretch.h"
#include "scene/compile/scene_lod.h"
#include "scene/fractal/fractal.h"
#include "scene/graph/distance.h"

namespace frond {
namespace {

void add_ball(SeenSurface& surface, const Vec3& center, double radius) {
  if (!resolution_over(surface.view, center, radius).in_picture) return;
  surface.box.extendBy(box_around(Ball{center, radius}));
  // Little of a piece is at the very front of its ball.
  surface.pixel = std::min(surface.pixel, resolution_over(surface.view, center, radius / 2).finest);
}

// A wall or a floor can be far larger than its distance, so a ball would say nothing of it.
void add_solid(SeenSurface& surface, const Solid& solid) {
  const View& view = surface.view;
  const Box box = bounds_of(solid);
  const Resolution over_ball = resolution_over(view, box.center(), box.size().length() / 2);
  if (!over_ball.in_picture) return;
  surface.box.extendBy(box);
  const double by_distance = view.perspective ? least_pixel(view, DistanceTo(solid)(view.eye)) : 0;
  surface.pixel = std::min(surface.pixel, std::max(over_ball.finest, by_distance));
}

void add_pieces(SeenSurface& surface, const Survey& survey) {
  constexpr size_t kMostPieces = 30'000;
  const GeometrySpec& spec = survey.spec;
  const auto ball_of = [&](const Word& word) {
    return Ball{word.map(survey.piece.center), word.ratio * survey.piece.radius};
  };
  const auto urgency = [&](const Word& word) {
    const auto [center, radius] = ball_of(word);
    const Resolution seen = resolution_over(surface.view, center, radius);
    const bool is_even = seen.coarsest < 2 * seen.finest || radius < seen.finest;
    return !seen.in_picture || is_even || word.length == spec.depth ? 0 : word.ratio;
  };
  const Word whole{spec.transform, norm(spec.transform.linear)};
  const Division division = divide(survey.attractor->system, whole, kMostPieces, urgency);
  for (const Word& word : division.opened) {
    for (const Leaf& part : survey.wood_of(word)) add_solid(surface, mapped(word.map, part.solid));
  }
  for (const Word& word : division.pieces) {
    if (word.length == spec.depth && !spec.foliage) {
      add_solid(surface, mapped(word.map, survey.generator));
    } else {
      add_ball(surface, ball_of(word).center, ball_of(word).radius);
    }
  }
}

}  // namespace

SeenSurface seen_surface_of(const Survey& survey, std::span<const Copy> copies, double height,
                            const View& view) {
  SeenSurface surface{.view = view, .pixel = kInfinity};
  const Box whole = box_around(survey.hull);
  if (survey.spec.scatter) {
    const Ball ball = ball_around(survey.hull);
    const Foot foot = foot_of(survey);
    for (const Copy& copy : copies)
      add_ball(surface, placement(copy, foot, height)(ball.center), copy.scale * ball.radius);
    return surface;
  }
  if (survey.attractor->sampled && (!survey.spec.depth || !survey.fractal->traits().is_affine)) {
    const Box own = box_around(survey.attractor->hulls[0]);
    add_solid(surface,
              mapped(survey.spec.transform, {Shape::kCube, {diagonal(own.size() / 2), own.center()}}));
  } else {
    add_pieces(surface, survey);
  }
  for (int axis = 0; axis < 3; ++axis) {
    surface.box.min[axis] = std::max(surface.box.min[axis], whole.min[axis] - surface.pixel);
    surface.box.max[axis] = std::min(surface.box.max[axis], whole.max[axis] + surface.pixel);
  }
  return surface;
}

}  // namespace frond
