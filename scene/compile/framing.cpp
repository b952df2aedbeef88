#include "scene/compile/framing.h"

#include <cmath>
#include <utility>

namespace frond {
namespace {

constexpr double kFill = 0.86;  // the share of the picture's width or height that the objects take

// `x` and `y` give a point's place in the picture, in scene units.
struct Axes {
  Vec3 x;
  Vec3 y;
  Vec3 forward;
};

Axes oblique_axes(const Vec3& angles) {
  const Vec3 turn = angles * radians(1);
  const Vec3 x(std::cos(turn.x), std::cos(turn.y), std::cos(turn.z));
  const Vec3 y(std::sin(turn.x), std::sin(turn.y), std::sin(turn.z));
  return {x, y, y.cross(x).normalized()};
}

Axes axes_towards(const Vec3& ahead, const CameraSettings& camera) {
  if (ahead == Vec3(0))
    throw InputError(camera.place, "the camera is at the middle of the objects; set `look_at`");
  const Vec3 forward = ahead.normalized();
  const Vec3 right = forward.cross(camera.up->normalized());
  if (right.length() < 1e-9)
    throw InputError(camera.place, "the camera looks along `up`; set `up` to another direction");
  return {right.normalized(), right.normalized().cross(forward), forward};
}

double reach_along(const Hull& objects, const Vec3& from, const Vec3& direction) {
  double reach = -kInfinity;
  for (const Vec3& point : objects) reach = std::max(reach, (point - from).dot(direction));
  return reach;
}

// Slides the four sides of the view up against the objects.
void fit_perspective(CameraSettings& camera, const Axes& axes, const Hull& objects, double aspect) {
  const Vec3 center = camera.look_at.value_or(box_around(objects).center());
  const double tangent = kFill * std::tan(radians(*camera.fov) / 2);
  Vec3 target = center;
  double distance = 0;
  for (const auto& [axis, slope] : {std::pair(axes.x, tangent * aspect), std::pair(axes.y, tangent)}) {
    const double ahead = reach_along(objects, center, axis - axes.forward * slope);
    const double behind = reach_along(objects, center, -axis - axes.forward * slope);
    if (!camera.look_at) target += axis * ((ahead - behind) / 2);
    distance = std::max(distance, (camera.look_at ? std::max(ahead, behind) : (ahead + behind) / 2) / slope);
  }
  camera.look_at = target;
  camera.position =
      target - axes.forward * std::max(distance, 1.5 * reach_along(objects, center, -axes.forward));
}

// The steps in space that move a point by one unit along one axis of the picture alone.
std::pair<Vec3, Vec3> picture_steps(const Axes& axes) {
  const Vec3 right = axes.y.cross(axes.forward);
  const Vec3 up = axes.x.cross(axes.forward);
  return {right / right.dot(axes.x), up / up.dot(axes.y)};
}

void fit_parallel(CameraSettings& camera, const Axes& axes, const Hull& objects, double aspect) {
  if (!camera.look_at) {
    const auto [right, up] = picture_steps(axes);
    const Vec3 center = box_around(objects).center();
    const auto shift = [&](const Vec3& axis) {
      return (reach_along(objects, center, axis) - reach_along(objects, center, -axis)) / 2;
    };
    camera.look_at = center + right * shift(axes.x) + up * shift(axes.y);
  }
  const auto half = [&](const Vec3& axis) {
    return std::max(reach_along(objects, *camera.look_at, axis),
                    reach_along(objects, *camera.look_at, -axis));
  };
  const double size = box_around(objects).size().length();
  if (!camera.height)
    camera.height = 2 * std::max({half(axes.y), half(axes.x) / aspect, 1e-3 * size}) / kFill;
  // Far enough back that the lowest rays start above the ground.
  const double back = half(axes.forward) + size + *camera.height / std::max(std::abs(axes.forward.y), 0.1);
  if (!camera.position) camera.position = *camera.look_at - axes.forward * back;
}

}  // namespace

Vec2 pleasant_angles(const CameraSettings& camera, const Hull& objects) {
  const Vec3 size = box_around(objects).size();
  Vec2 angles(28, 18);
  // The camera swings round as the object flattens, and does not jump.
  const auto face = [&](int axis, const Vec2& square_on) {
    const double flat = std::clamp((0.12 - size[axis] / max_component(size)) / 0.07, 0.0, 1.0);
    angles = angles * (1 - flat) + square_on * flat;
  };
  face(1, {180, 58});  // from -z, so that z runs up the picture
  face(0, {80, 16});
  face(2, {10, 16});
  return {camera.azimuth.value_or(angles.x), camera.elevation.value_or(angles.y)};
}

CameraSettings framed(CameraSettings camera, const Hull& objects, const ImageSettings& image) {
  const double aspect = 1.0 * image.width / image.height;
  const double orbit = std::exchange(camera.orbit, 0);
  const Vec2 angles = pleasant_angles(camera, objects) + Vec2(orbit, 0);
  const bool plumb = std::abs(camera.elevation.value_or(0)) == 90;
  if (!camera.up) camera.up = plumb ? -direction_at(camera.azimuth.value_or(0), 0) : Vec3(0, 1, 0);
  if (orbit != 0) camera.up = rotation({0, 1, 0}, orbit) * *camera.up;
  if (camera.projection == Projection::kOblique) {
    if (!camera.look_at) camera.look_at = camera.position;
    fit_parallel(camera, oblique_axes(camera.angles), objects, aspect);
  } else {
    if (camera.position && !camera.look_at) camera.look_at = box_around(objects).center();
    if (camera.position && orbit != 0)
      camera.position = *camera.look_at + rotation({0, 1, 0}, orbit) * (*camera.position - *camera.look_at);
    const Axes axes = axes_towards(
        camera.position ? *camera.look_at - *camera.position : -direction_at(angles.x, angles.y), camera);
    if (camera.projection == Projection::kOrthographic) {
      fit_parallel(camera, axes, objects, aspect);
    } else {
      if (!camera.fov) camera.fov = camera.position ? 40 : 28;
      if (!camera.position) fit_perspective(camera, axes, objects, aspect);
    }
  }
  if (!camera.focus) camera.focus = (*camera.look_at - *camera.position).length();
  return camera;
}

View view_of(const CameraSettings& camera, const ImageSettings& image) {
  const Vec3 ahead = *camera.look_at - *camera.position;
  const Axes axes =
      camera.projection == Projection::kOblique ? oblique_axes(camera.angles) : axes_towards(ahead, camera);
  const auto [right, up] = picture_steps(axes);
  const bool perspective = camera.projection == Projection::kPerspective;
  const double height = perspective ? 2 * std::tan(radians(*camera.fov) / 2) : *camera.height;
  return {.perspective = perspective,
          .eye = *camera.position,
          .right = right,
          .up = up,
          .forward = axes.forward,
          .pixel = height / image.height,
          .near = 1e-3 * ahead.length(),
          .width = image.width,
          .height = image.height};
}

}  // namespace frond
