#include <Imath/ImathBoxAlgo.h>

#include <cmath>

#include "scene/lod/requirements.h"

namespace frond {
namespace {

// A ball's shadow. At the distance t behind the ball, it lies within radius + t * flare of the axis.
struct ShadowCone {
  Vec3 start;  // from the eye, which keeps a deep zoom's digits
  Vec3 axis;
  double radius = 0;
  double flare = 0;
  double near = 0;  // the stretch of t that is left
  double far = 0;
};

void clip(ShadowCone& cone, const HalfSpace& side) {
  const double outside = cone.start.dot(side.normal) - side.offset - cone.radius;
  const double rate = cone.axis.dot(side.normal) - cone.flare;
  if (rate > 0) cone.far = std::min(cone.far, -outside / rate);
  if (rate < 0) cone.near = std::max(cone.near, -outside / rate);
  if (rate == 0 && outside > 0) cone.far = -kInfinity;
}

void clip(ShadowCone& cone, const SeenSurface& receiver) {
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 outward = column(Mat3(), axis);
    clip(cone, HalfSpace{outward, receiver.box.max[axis] - receiver.view.eye[axis]});
    clip(cone, HalfSpace{-outward, receiver.view.eye[axis] - receiver.box.min[axis]});
  }
  if (cone.near > cone.far) return;
  for (const HalfSpace& side : sides_of(receiver.view)) clip(cone, side);
}

// A piece that surrounds the lamp throws its shadow every way. This only has to make it be divided.
Resolution resolution_about_lamp(const Shadow& shadow, const Ball& piece, double distance) {
  const SeenSurface& receiver = shadow.receiver;
  const View& view = receiver.view;
  const Vec3 seen = Imath::clip(view.eye, receiver.box);
  const double reach = (seen - shadow.light).length() + (seen - view.eye).length() + view.near;
  const double gap = std::max({distance - piece.radius, piece.radius / 16, shadow.width / 2, 1e-3 * reach});
  return {receiver.pixel * gap / (gap + reach), kInfinity};
}

}  // namespace

Resolution resolution_for(const Shadow& shadow, const Ball& piece) {
  const SeenSurface& receiver = shadow.receiver;
  const View& view = receiver.view;
  const double distance = shadow.from_sun ? kInfinity : (piece.center - shadow.light).length();
  // Under a lamp that looks this wide, a shadow blurs faster than it can grow or come nearer to the camera.
  constexpr double kWideLamp = 0.1;  // in radians
  if (shadow.width > kWideLamp * (distance + piece.radius) &&
      kLostInBlur * shadow.width > resolution_over(view, piece.center, 0).finest)
    return {kInfinity, kInfinity};
  if (distance <= 1.5 * piece.radius) return resolution_about_lamp(shadow, piece, distance);

  const double sine = piece.radius / distance;
  const double widened = piece.radius / std::sqrt(1 - sine * sine);
  const double penumbra = shadow.from_sun ? shadow.width : shadow.width / distance;
  ShadowCone cone{.start = piece.center - view.eye,
                  .axis = shadow.from_sun ? -shadow.light : (piece.center - shadow.light) / distance,
                  .radius = widened,
                  .flare = widened / distance + penumbra / 2};
  cone.far = 1e6 * (cone.start.length() + piece.radius);
  clip(cone, receiver);
  if (cone.near > cone.far) return {kInfinity, kInfinity};

  // Pixel, penumbra and magnification are all linear in t, so the least size lies at an end of the stretch,
  // or where the pixel reaches the finest on the receiver.
  const double depth = cone.start.dot(view.forward);
  const double deepening = cone.axis.dot(view.forward);
  const double kink = deepening == 0 ? 0 : (receiver.pixel / view.pixel + piece.radius - depth) / deepening;
  Resolution needed{kInfinity, kInfinity};
  for (const double t : {cone.near, std::clamp(kink, cone.near, cone.far), cone.far}) {
    const double blur = kLostInBlur * penumbra * t;
    const double pixel =
        std::max(receiver.pixel, view.perspective ? view.pixel * (depth + t * deepening - piece.radius) : 0);
    needed.finest =
        std::min(needed.finest, (pixel / shadow.stretch + blur) / (1 + t / (distance - piece.radius)));
    const Vec3 spot = piece.center + cone.axis * t;
    const double widest = resolution_over(view, spot, widened * (1 + t / distance)).coarsest;
    needed.coarsest = std::min(needed.coarsest, (std::max(widest, pixel) / shadow.stretch + blur) /
                                                    (1 + t / (distance + piece.radius)));
  }
  return needed;
}

}  // namespace frond
