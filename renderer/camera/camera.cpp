#include "renderer/camera/camera.h"

#include "renderer/sampling/warp.h"

namespace frond {
namespace {

Vec2f filter_offset(Filter filter, const Vec2f& point) {
  constexpr float kDeviation = 0.4f;  // in pixels
  constexpr float kKept = 0.988891f;  // the share of a Gaussian within three deviations
  if (filter == Filter::kBox) return point - Vec2f(0.5f);
  if (filter == Filter::kNone) return Vec2f(0);
  return on_circle(point.y) * (kDeviation * std::sqrt(-2 * std::log(1 - kKept * point.x)));
}

}  // namespace

Camera camera_of(const CompiledScene& compiled) {
  const Scene& scene = compiled.scene;
  return {compiled.view, scene.image.filter, scene.camera.aperture, *scene.camera.focus};
}

Ray generate_ray(const Camera& camera, int x, int y, const Vec2f& on_film, const Vec2f& on_lens) {
  const View& view = camera.view;
  const Vec2 middle(x + 0.5 - view.width / 2.0, view.height / 2.0 - y - 0.5);
  const Vec2 at = (middle + Vec2(filter_offset(camera.filter, on_film))) * view.pixel;
  const Vec3 across = view.right * at.x + view.up * at.y;
  if (!view.perspective) return {view.eye + across, view.forward};
  if (camera.aperture == 0) return {view.eye, unit(view.forward + across)};
  const Vec2 shift = Vec2(in_disc(on_lens)) * camera.aperture;
  const Vec3 aside = view.right * shift.x + view.up * shift.y;
  return {view.eye + aside, unit((view.forward + across) * camera.focus - aside)};
}

}  // namespace frond
