#include "scene/lod/requirements.h"

#include <Imath/ImathBoxAlgo.h>

#include "scene/base/hull.h"

namespace frond {
namespace {

// The bounds here are loose, so a size down to this share of the camera's own is no reason for more detail.
constexpr double kNearlyAsFine = 0.7;
constexpr size_t kMostShadows = 32;

// The finer of the two sizes, but `direct` while they are close. It is continuous, so that detail does not
// pop.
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
    // A path by a mirror is no shorter than the straight one. Only glass some way off can magnify a piece.
    const double straight = view.perspective ? std::min(view.pixel, image.spread) * (from_eye + farther) : 0;
    return image.may_magnify && gap > piece.radius ? after : std::max(after, straight);
  };
  return {size_at(-piece.radius), size_at(piece.radius)};
}

Box cell_of(const DetailGrid& grid, int index) {
  constexpr int kSide = DetailGrid::kSide;
  const Vec3 size = grid.box.size() / kSide;
  const Vec3 low =
      grid.box.min + size * Vec3(Imath::V3i(index % kSide, index / kSide % kSide, index / kSide / kSide));
  return {low, low + size};
}

// The largest and the smallest gain in the cells that the ball meets.
std::pair<float, float> gains_over(const DetailGrid& grid, const Ball& piece) {
  constexpr int kSide = DetailGrid::kSide;
  const auto cell_at = [&](const Vec3& point) {
    return Imath::V3i((Imath::clip(point, grid.box) - grid.box.min) / grid.box.size() * (kSide - 1e-9));
  };
  const Imath::V3i low = cell_at(piece.center - Vec3(piece.radius)),
                   high = cell_at(piece.center + Vec3(piece.radius));
  std::pair<float, float> gains(1, kInfinity);
  for (int z = low.z; z <= high.z; ++z) {
    for (int y = low.y; y <= high.y; ++y) {
      for (int index = (z * kSide + y) * kSide + low.x, x = low.x; x <= high.x; ++x, ++index) {
        const float gain = grid.gains[static_cast<size_t>(index)];
        gains = {std::max(gains.first, gain), std::min(gains.second, gain)};
      }
    }
  }
  return gains;
}

}  // namespace

Resolution resolution_over(const LodRequirements& lod, std::span<const Vec3> points, double radius) {
  const Resolution direct = resolution_over(lod.view, points, radius);
  if (is_direct(lod)) return direct;
  const Ball piece = loose_ball(points, radius);
  Resolution least{lod.everywhere, lod.everywhere};
  const auto meet = [&](const auto& sources) {
    for (const auto& source : sources) {
      const Resolution needed = resolution_for(source, piece);
      least = {std::min(least.finest, needed.finest), std::min(least.coarsest, needed.coarsest)};
    }
  };
  if (!lod.frames.gains.empty()) {
    const auto [most, fewest] = gains_over(lod.frames, piece);
    least = {direct.finest / most, direct.coarsest / fewest};
  }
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
  const auto finest = [&](const auto& source) { return resolution_for(source, whole).finest; };
  const auto is_idle = [&](const auto& source) { return finest(source) >= enough; };
  LodRequirements left = lod;
  std::erase_if(left.shadows, is_idle);
  std::erase_if(left.ground_images, is_idle);
  std::erase_if(left.secondary_views, is_idle);
  if (left.shadows.size() > kMostShadows) {
    std::ranges::stable_sort(left.shadows, {}, finest);
    left.everywhere = finest(left.shadows[kMostShadows]);
    left.shadows.resize(kMostShadows);
  }
  left.shadows.shrink_to_fit();
  return left;
}

LodRequirements union_of(std::span<const LodRequirements> all, std::span<const Vec3> hull) {
  constexpr int kCells = DetailGrid::kSide * DetailGrid::kSide * DetailGrid::kSide;
  double pixel = kInfinity;
  for (const LodRequirements& lod : all) pixel = std::min(pixel, resolution_over(lod.view, hull).finest);
  const Box box = box_around(hull);
  DetailGrid grid{{box.min - Vec3(pixel), box.max + Vec3(pixel)}, std::vector<float>(kCells, 1)};
  for (const LodRequirements& lod : all) {
    for (int i = 0; i < kCells && !is_direct(lod); ++i) {
      const Box cell = cell_of(grid, i);
      const double needed = resolution_over(lod, cell.center(), cell.size().length() / 4).finest;
      float& gain = grid.gains[static_cast<size_t>(i)];
      gain = std::max(gain, static_cast<float>(pixel / needed));
    }
  }
  const bool has_gain = std::ranges::max(grid.gains) > 1 / kNearlyAsFine;
  return {.view = uniform_view(pixel), .frames = has_gain ? grid : DetailGrid()};
}

}  // namespace frond
