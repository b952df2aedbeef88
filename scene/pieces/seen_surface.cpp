#include "scene/pieces/seen_surface.h"

#include "scene/base/stretch.h"
#include "scene/pieces/distance.h"

namespace frond {
namespace {

void add_ball(SeenSurface& surface, const Vec3& center, double radius) {
  if (!resolution_over(surface.view, center, radius).in_picture) return;
  surface.box.extendBy(Box(center - Vec3(radius), center + Vec3(radius)));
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

void add_pieces(SeenSurface& surface, const Plan& plan) {
  constexpr size_t kMostPieces = 30'000;
  const Form& form = plan.form;
  const auto ball_of = [&](const Word& word) {
    return Ball{word.map(plan.piece.center), word.ratio * plan.piece.radius};
  };
  const auto urgency = [&](const Word& word) {
    const auto [center, radius] = ball_of(word);
    const Resolution seen = resolution_over(surface.view, center, radius);
    const bool is_even = seen.coarsest < 2 * seen.finest || radius < seen.finest;
    return !seen.in_picture || is_even || word.length == form.depth ? 0 : word.ratio;
  };
  const Word whole{form.transform, norm(form.transform.linear)};
  const Division division = divide(plan.attractor.system, whole, kMostPieces, urgency);
  for (const Word& word : division.opened) {
    for (const Solid& solid : form.condensation) add_solid(surface, mapped(word.map, solid));
  }
  for (const Word& word : division.pieces) {
    if (word.length == form.depth) {
      add_solid(surface, mapped(word.map, plan.generator));
    } else {
      add_ball(surface, ball_of(word).center, ball_of(word).radius);
    }
  }
}

}  // namespace

SeenSurface seen_surface_of(const Plan& plan, const Stand& stand, const View& view) {
  SeenSurface surface{.view = view, .pixel = kInfinity};
  const Box whole = box_around(plan.hull);
  if (plan.form.scatter) {
    const Ball ball = ball_around(plan.hull);
    const Foot foot = foot_of(plan.hull);
    for (const Copy& copy : stand.copies)
      add_ball(surface, placement(copy, foot, stand.height)(ball.center), copy.scale * ball.radius);
    return surface;
  }
  if (plan.attractor.sampled && (!plan.form.depth || is_bent(plan.form.code))) {
    const Box own = box_around(plan.attractor.hulls[0]);
    add_solid(surface, mapped(plan.form.transform, {Shape::kCube, {diagonal(own.size() / 2), own.center()}}));
  } else {
    add_pieces(surface, plan);
  }
  for (int axis = 0; axis < 3; ++axis) {
    surface.box.min[axis] = std::max(surface.box.min[axis], whole.min[axis] - surface.pixel);
    surface.box.max[axis] = std::min(surface.box.max[axis], whole.max[axis] + surface.pixel);
  }
  return surface;
}

}  // namespace frond
