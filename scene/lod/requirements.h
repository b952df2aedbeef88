// How fine a piece must be, for the camera, for its shadows, and for its images in mirrors and glass.
#pragma once

#include <vector>

#include "scene/lod/view.h"

namespace frond {

// A box around what one view sees of a surface.
struct SeenSurface {
  View view;
  Box box;
  double pixel = 0;  // the finest on it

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

// What the ground mirrors. Both angles are in radians.
struct GroundImage {
  View view;  // the camera's, reflected
  double height = 0;
  double blur = 0;
  double sway = 0;  // how far ripples can turn a ray

  bool operator==(const GroundImage&) const = default;
};

// What rays that leave a surface in any direction find: the images in a mirror or in glass, and the shadows
// of a sky image's sun.
struct SecondaryView {
  SeenSurface surface;
  double spread = 0;  // the least angle at which a pixel's beam widens after it
  bool may_magnify = false;

  bool operator==(const SecondaryView&) const = default;
};

// The finest pixel that any frame of a film needs in each cell of a box.
struct DetailGrid {
  static constexpr int kSide = 12;
  Box box;
  std::vector<float> gains;  // how many times finer than the camera's that is; none if no cell has any

  bool operator==(const DetailGrid&) const = default;
};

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

inline bool is_direct(const LodRequirements& lod) { return lod == LodRequirements{lod.view}; }

// Over the convex hull of balls of one radius about the points.
Resolution resolution_over(const LodRequirements& lod, std::span<const Vec3> points, double radius = 0);

inline Resolution resolution_over(const LodRequirements& lod, const Vec3& center, double radius) {
  return resolution_over(lod, {&center, 1}, radius);
}

// Without what asks little more than the camera does of anything in that hull.
LodRequirements requirements_on(const LodRequirements& lod, std::span<const Vec3> hull);

// All that any of them needs of what lies in that hull. Its view has their finest pixel everywhere.
LodRequirements union_of(std::span<const LodRequirements> all, std::span<const Vec3> hull);

}  // namespace frond
