#include "scene/lod/requirements.h"

#include <Imath/ImathBoxAlgo.h>

#include "scene/lod/shadow.h"

namespace frond {
namespace {

// The bounds here are loose, so a size down to this share of the camera's own is no reason for more detail.
constexpr double kNearlyAsFine = 0.7;
constexpr size_t kMostShadows = 32;

// Goes from `direct` to `indirect` without a step.
double finer_of(double direct, double indirect) {
  if (indirect >= kNearlyAsFine * direct) return direct;
  return std::max(indirect, direct - 2.5 * (kNearlyAsFine * direct - indirect));
}

Ball loose_ball(std::span<const Vec3> points, double radius) {
  const Vec3 center = box_around(points).center();
  double farthest = 0;
  for (const Vec3& point : points) farthest = std::max(farthest, (point - center).length2());
  return {center, std::sqrt(farthest) + radius};
}

Resolution resolution_for(const GroundImage& image, const Ball& piece) {
  const double above = piece.center.y - image.height;
  if (above + piece.radius < 0) return {kInfinity, kInfinity};
  // A ray goes at least the piece's height after the ground, and at most the whole way from the eye.
  const double swept = image.sway * (piece.center - image.view.eye).length();
  const Resolution seen = resolution_over(image.view, piece.center, piece.radius, swept);
  const double blur = kLostInBlur * image.blur;
  return {seen.finest + blur * std::max(above - piece.radius, 0.0),
          seen.coarsest + blur * (above + piece.radius)};
}

Resolution resolution_for(const SecondaryView& image, const Ball& piece) {
  const SeenSurface& receiver = image.surface;
  const View& view = receiver.view;
  const double gap = (piece.center - Imath::clip(piece.center, receiver.box)).length();
  const double from_eye = (piece.center - view.eye).length();
  const auto size_at = [&](double farther) {
    const double after = receiver.pixel + image.spread * std::max(gap + farther, 0.0);
    // No way by a mirror is shorter than the straight one. Glass, where it is, is seen as any surface is.
    const double straight = view.perspective ? std::min(view.pixel, image.spread) * (from_eye + farther) : 0;
    return image.may_magnify && gap > piece.radius ? after : std::max(after, straight);
  };
  return {size_at(-piece.radius), size_at(piece.radius)};
}

}  // namespace

Resolution resolution_over(const LodRequirements& lod, std::span<const Vec3> points, double radius) {
  const Resolution direct = resolution_over(lod.view, points, radius);
  if (is_direct(lod)) return direct;
  const Ball piece = loose_ball(points, radius);
  Resolution least{lod.everywhere, lod.everywhere};
  const auto meet = [&](const auto& showers) {
    for (const auto& shower : showers) {
      const Resolution needed = resolution_for(shower, piece);
      least = {std::min(least.finest, needed.finest), std::min(least.coarsest, needed.coarsest)};
    }
  };
  meet(lod.shadows);
  meet(lod.ground_images);
  meet(lod.secondary_views);
  const auto within_limits = [&](double own, double other) {
    return std::max(
        {finer_of(own, other), own / lod.most_gain, std::min(own, 1e-15 * piece.center.length())});
  };
  return {within_limits(direct.finest, least.finest), within_limits(direct.coarsest, least.coarsest),
          direct.in_picture};
}

LodRequirements requirements_on(const LodRequirements& lod, std::span<const Vec3> hull) {
  const Ball whole = loose_ball(hull, 0);
  const Resolution direct = resolution_over(lod.view, whole.center, whole.radius);
  const double enough = kNearlyAsFine * std::max(direct.finest, direct.coarsest / 2);
  const auto finest = [&](const auto& shower) { return resolution_for(shower, whole).finest; };
  const auto is_idle = [&](const auto& shower) { return finest(shower) >= enough; };
  LodRequirements left = lod;
  std::erase_if(left.shadows, is_idle);
  std::erase_if(left.ground_images, is_idle);
  std::erase_if(left.secondary_views, is_idle);
  if (left.shadows.size() > kMostShadows) {
    std::ranges::stable_sort(left.shadows, {}, finest);
    left.everywhere = finest(left.shadows[kMostShadows]);
    left.shadows.resize(kMostShadows);
  }
  return left;
}

}  // namespace frond
