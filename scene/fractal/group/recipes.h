// Groups by recipe.
#pragma once

#include <span>

#include "scene/fractal/group/group.h"

namespace frond {

// Grandma's recipe, from Mumford, Series and Wright's "Indra's Pearls": two maps with these traces, whose
// commutator is parabolic. Throws InputError, with no place, for traces that give none.
KleinianGroup grandma_group(std::complex<double> trace_a, std::complex<double> trace_b);

// The built-in ones, with their names.
std::vector<KleinianGroup> builtin_groups();

// The group that these make. It draws the images of `spheres`, or with none its limit set.
KleinianGroup group_of(std::span<const Conformal> maps, std::span<const Ball> spheres);

}  // namespace frond
