#include "renderer/shade/lens.h"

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

void add_camera_rays(const Lens& lens, int x, int y, const Sampler& sampler, LaneMask lanes, Rays& rays) {
  const View& view = lens.view;
  const Vec2 middle(x + 0.5 - view.width / 2.0, view.height / 2.0 - y - 0.5);
  const UnitPoints in_pixel = draw_points(sampler.fork(0));
  UnitPoints on_lens;
  if (lens.aperture > 0) on_lens = draw_points(sampler.fork(1));
  for (const size_t lane : EachLane{lanes}) {
    const Vec2 at = (middle + Vec2(filter_offset(lens.filter, in_pixel[lane]))) * view.pixel;
    const Vec3 across = view.right * at.x + view.up * at.y;
    if (!view.perspective) {
      rays.add(lane, view.eye + across, view.forward);
    } else if (lens.aperture > 0) {
      const Vec2 shift = Vec2(in_disc(on_lens[lane])) * lens.aperture;
      const Vec3 aside = view.right * shift.x + view.up * shift.y;
      rays.add(lane, view.eye + aside, unit((view.forward + across) * lens.focus - aside));
    } else {
      rays.add(lane, view.eye, unit(view.forward + across));
    }
  }
}

}  // namespace frond
