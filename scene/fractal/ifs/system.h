// A code with its rules compiled: into tables for random iteration, and an automaton for the other methods.
#pragma once

#include <vector>

#include "scene/fractal/ifs/code.h"

namespace frond {

// One more letter on the inside of a word, and the automaton's state after it.
struct Step {
  size_t letter = 0;
  size_t state = 0;
};

struct System {
  Code code;
  std::vector<Affine> affine;  // the affine part of each map: words are products of these
  // Whether a map's point is drawn, and whether it is kept for the next step, by [last kept map][next map].
  // `keep` never leads to a map that nothing can follow. A graph-directed code has neither these nor
  // `starts`.
  std::vector<std::vector<bool>> draw;
  std::vector<std::vector<bool>> keep;
  // One map from each set of maps that iteration, once there, never leaves.
  std::vector<size_t> starts;
  // The automaton: the steps from each state. It reads a word from the outermost letter in, from state 0,
  // which without rules is the only state.
  std::vector<std::vector<Step>> states;
};

// Throws InputError, with no place, if the rules leave nothing to draw.
System compile(Code code);

}  // namespace frond
