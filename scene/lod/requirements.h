// How fine a piece must be, for the camera, for its shadows, and for its images in mirrors and glass.
#pragma once

#include <vector>

#include "scene/lod/view.h"

namespace frond {

// A box around what one view sees of a surface.
struct SeenSurface {
  View view;
  Box box;
  double pixel = 0;  // the smallest size of a pixel on it, in scene units

  bool operator==(const SeenSurface&) const = default;
};

// The shadows that one light throws on one receiver.
struct Shadow {
  bool from_sun = false;
  Vec3 light{0};     // its place, or the unit vector towards a sun
  double width = 0;  // its diameter, or a sun's in radians
  SeenSurface receiver;
  double stretch = 1;  // by how much the slant of the receiver lengthens a shadow in the picture

  bool operator==(const Shadow&) const = default;
};

// The reflection in a flat, glossy ground or in water. Both angles are in radians.
struct GroundImage {
  View view;  // the camera's, reflected
  double height = 0;
  double blur = 0;
  double sway = 0;  // how far ripples can turn a ray

  bool operator==(const GroundImage&) const = default;
};

// Rays that leave a surface in any direction. They show objects in a mirror or in glass, and the shadows of a
// sky image's sun.
struct SecondaryView {
  SeenSurface surface;
  double spread = 0;  // the least angle at which a pixel's beam widens after it
  bool may_magnify = false;

  bool operator==(const SecondaryView&) const = default;
};

// The finest detail that any frame of a movie needs, in each cell of a box.
struct DetailGrid {
  static constexpr int kSide = 12;
  Box box;
  std::vector<float> gains;  // how many times finer than `view` asks; empty if no cell needs more

  bool operator==(const DetailGrid&) const = default;
};

// All that sets an object's level of detail: the camera's view, and the indirect ways in which it can be
// seen.
struct LodRequirements {
  View view;
  std::vector<Shadow> shadows;
  std::vector<GroundImage> ground_images;
  std::vector<SecondaryView> secondary_views;
  DetailGrid frames;
  double everywhere = kInfinity;  // a pixel size that stands for shadows too many to list
  double most_gain = kInfinity;   // how many times finer than for `view` alone a piece may get

  bool operator==(const LodRequirements&) const = default;
};

// Detail this much smaller than a penumbra, or than the blur of a reflection, cannot be made out in it.
inline constexpr double kLostInBlur = 0.1;

// The detail that a piece in that ball needs for its shadow. Infinite if the shadow misses the receiver, or
// falls outside the picture.
Resolution resolution_for(const Shadow& shadow, const Ball& piece);

// Whether only the camera asks for detail.
inline bool is_direct(const LodRequirements& lod) { return lod == LodRequirements{lod.view}; }

// Over the convex hull of balls of one radius about the points.
Resolution resolution_over(const LodRequirements& lod, std::span<const Vec3> points, double radius = 0);

inline Resolution resolution_over(const LodRequirements& lod, const Vec3& center, double radius) {
  return resolution_over(lod, {&center, 1}, radius);
}

// The requirements that matter for an object in that hull: those that ask little more than the camera are
// dropped.
LodRequirements requirements_on(const LodRequirements& lod, std::span<const Vec3> hull);

// Requirements that satisfy each of `all`, for an object in that hull. Their view is a uniform_view with the
// finest pixel of any.
LodRequirements union_of(std::span<const LodRequirements> all, std::span<const Vec3> hull);

}  // namespace frond
