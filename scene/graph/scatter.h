// Where the copies of scattered objects stand.
#pragma once

#include <vector>

#include "scene/fractal/survey.h"
#include "scene/terrain/height_field.h"

namespace frond {

struct Copy {
  Vec2 place{0};  // [x, z]
  float scale = 1;
  float turn = 0;  // radians
  Color tint{1};
  float rise = 0;   // the height of the land or water there, over the site's
  float slope = 0;  // of the land
};

// What copies stand on.
struct Site {
  double height = 0;
  std::shared_ptr<const HeightField> terrain;
  double water_level = -kInfinity;

  double relief() const { return terrain ? std::max(terrain->top(), water_level) - height : 0; }
  bool operator==(const Site&) const = default;
};

// Keeps `spacing` from its own copies and from `earlier` ones. `species` separates objects that share a seed.
// Throws InputError, with no place, if the copies do not fit.
std::vector<Copy> place_copies(const Scatter& scatter, std::uint64_t species,
                               const std::vector<Vec2>& earlier, const Site& site = {});

// The lowest part of an object, or the point that its `foot` names. A scatter puts its middle on the ground.
struct Foot {
  Vec3 middle;
  double radius;
  double most_sinking;
};

Foot foot_of(const Survey& survey);

// The map that puts a copy in its place. On a slope it sinks until all of its foot touches.
Affine placement(const Copy& copy, const Foot& foot, double height);

}  // namespace frond
