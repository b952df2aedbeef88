// The fixed-point method: exact points of the attractor, one to a cell, until no new cell is reached.
#pragma once

#include "scene/fractal/ifs/words.h"
#include "scene/fractal/source.h"

namespace frond {

// A word that takes points of the state `word.state` to points of the state `outer`.
struct Move {
  Word word;
  size_t outer = 0;
};

// The moves that apply to the points of each state. Only one point of a cell goes on, so a word of ratio r
// can leave gaps of 1 / (1 - r) cells: hence words that shrink well, in place of single maps.
std::vector<std::vector<Move>> moves_by_inner_state(const System& system, size_t budget,
                                                    std::uint32_t addresses);

// A CoverFinder.
Cover affine_cover(const Attractor& attractor, double cell, double expected, std::uint32_t addresses);

}  // namespace frond
