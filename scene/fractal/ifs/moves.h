// New codes from old ones.
#pragma once

#include <span>
#include <vector>

#include "scene/fractal/ifs/code.h"

namespace frond {

// Cuts [0, 1] into 2N - 1 equal intervals, and gives each of the N maps every other one.
std::vector<Lift> auto_lift(size_t maps);

// Every map must keep the xy-plane, and there must be one lift for each map.
Code lifted(Code code, std::span<const Lift> lifts);

// Map by map, from `a` at t = 0 to `b` at t = 1, without their rules. The code with fewer maps repeats them
// from its first, which leaves its attractor as it is. The maps must be of one kind.
Code blend(const Code& a, const Code& b, double t);

// The code whose attractor is this one's under `transform`, which must not be singular. A 2-D code stays 2-D
// if the transform keeps the xy-plane. Throws InputError if the maps are not affine.
Code conjugate(Code code, const Affine& transform);

}  // namespace frond
