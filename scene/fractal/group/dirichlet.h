// A group of conformal maps moves hyperbolic space rigidly. The elements that take an origin to the
// neighbours of its Dirichlet domain generate it, and every other element has one of them that brings it
// nearer to the origin. That makes a tree with each element once, whatever relations the group has.
#pragma once

#include <span>
#include <vector>

#include "scene/fractal/maps/conformal.h"

namespace frond {

struct GroupElement {
  Conformal map;
  size_t first = 0;  // the outermost and innermost of the given maps in its word
  size_t last = 0;
};

struct Dirichlet {
  Inversive origin;
  std::vector<GroupElement> faces;  // with their inverses
  bool settled = true;              // a further search found no other face
};

// `near` is a place and a size to start from. Throws InputError, with no place, if the group is not discrete.
Dirichlet dirichlet_domain(std::span<const Conformal> maps, const Ball& near);

}  // namespace frond
