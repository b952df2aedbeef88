// The limit set of a group, and the images of spheres under it, cut by size.
#pragma once

#include <functional>
#include <string>

#include "scene/fractal/group/dirichlet.h"
#include "scene/fractal/ifs/code.h"
#include "scene/fractal/ifs/orbit.h"

namespace frond {

struct GroupLetter {
  Conformal map;
  Conformal undo;
  size_t written = 0;             // the map of the code that it starts with
  Inversive image;                // of the origin
  std::vector<Inversive> rivals;  // the origin's images under this letter and one more
  Inversive wall;  // the sphere halfway between the origin and the image, before the letter is applied
  std::vector<size_t> moved;  // the seeds that it takes to other spheres
};

struct GroupTree {
  Inversive origin;
  std::vector<GroupLetter> letters;
  std::vector<Inversive> seeds;
  size_t written_maps = 0;
  Ball window;  // nothing outside it is drawn

  // Bounds for pruning, measured on the top of the tree. All that lies below an element is within `spread`
  // radii of its wall's centre, and at most `by_seed` times as large as its smallest seed, or `by_height`
  // times its height.
  double spread = 1;
  double by_seed = 4;
  double by_height = 0;

  std::vector<std::string> notes;
};

// Throws InputError, with no place.
GroupTree group_tree(const Code& code, std::span<const Ball> spheres);

// The diameters under which things in some ball are left out.
struct SizeRange {
  double finest = 0;
  double coarsest = 0;
};

struct GroupLeaf {
  Ball ball;  // of a limit set: a point, and the size that was wanted there
  size_t seed = 0;
  std::uint32_t address = 0;
};

struct GroupWalk {
  std::function<SizeRange(const Ball&)> wanted;
  std::function<bool(const GroupLeaf&)> visit;  // false ends the walk
  std::uint32_t addresses = 1;  // N^length, for the length of address that leaves should carry
  double most_steps = 1e8;
};

// Visits each sphere once, or if there are no seeds then points of the limit set. False if it was cut short.
bool walk_group(const GroupTree& tree, const GroupWalk& walk);

// Points of the limit set, by random iteration.
std::vector<Point> limit_points(const GroupTree& tree, size_t count, std::uint32_t addresses);

}  // namespace frond
