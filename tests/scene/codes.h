// Seeded random codes, and their attractors worked out straight from the definitions.
#pragma once

#include "scene/base/random.h"
#include "scene/fractal/ifs/code.h"

namespace frond::test {

Vec3 random_point(Random& random);  // in [-1, 1]^3

// Two to five maps that turn, mirror and shear. The attractor lies within 1 of the origin.
Code random_code(Random& random, bool planar);

// Two to five maps that only turn and scale, in the same ball.
Code random_similar_code(Random& random, bool planar);

// One or two rules, which never touch the first map.
void add_random_rules(Random& random, Code& code);

// All that random iteration under the rules can draw, one exact point to a cell of that size.
std::vector<Vec3> reachable_points(const Code& code, double cell);

// The map of every word of that length.
std::vector<Affine> all_words(const Code& code, int length);

}  // namespace frond::test
