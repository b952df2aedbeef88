// What can be known about a code's attractor before any of it is built.
#pragma once

#include "scene/fractal/affine/convergence.h"
#include "scene/fractal/group/group_tree.h"
#include "scene/fractal/ifs/hull.h"

namespace frond {

struct Attractor {
  // The `affine` maps of a flat code are completed here to scale across its plane too. That leaves the
  // attractor as it is, and gives its leaves a thickness.
  System system;
  Convergence convergence;
  int rank = 3;               // 2 for a flat code
  bool self_similar = false;  // every map is a similarity
  // From each state. If the code contracts only on average, of all but its rare far-flung points.
  std::vector<Hull> hulls;
  bool sampled = false;  // the hulls come from random iteration, since words do not give them
  Ball ball;             // around every hull; of radius 1 if the attractor is a single point

  std::shared_ptr<const GroupTree> group;
  double largest_sphere = 0;     // of a group: its radius
  double counted_dimension = 0;  // of a group: how fast its leaves grow in number
  bool is_trimmed = false;       // of a flame: some of it lies outside the hull
  std::vector<std::string> notes;
};

// Throws InputError, with no place, for a code that diverges or draws nothing.
Attractor analyse(const Code& code);

// By random iteration, of any kind of code. A group gives points of its limit set, and a flame its shades as
// addresses.
std::vector<Point> attractor_points(const Attractor& attractor, size_t count, std::uint32_t addresses);

}  // namespace frond
