// A word is a sequence of maps (its letters), and its piece is the attractor's image under their product.
// This divides a piece into smaller ones.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "scene/fractal/ifs/orbit.h"
#include "scene/fractal/ifs/system.h"

namespace frond {

// The first letters of a word as a base-N number, padded with zeros.
struct Address {
  std::uint32_t value = 0;
  std::uint32_t open = 1;  // how many addresses start with these letters; 1 once there are enough of them
};

Address extended(Address address, size_t letter, size_t letters);

struct Word {
  Affine map;
  double ratio = 1;  // the norm of `map`
  size_t state = 0;
  int length = 0;
  Address address;
  std::uint16_t ending = 0;  // its last few letters, as a base-N number
};

Word extended(const System& system, const Word& word, const Step& step);

// How much a piece needs dividing. Zero or less: not at all. Infinity: whatever the budget.
using Urgency = std::function<double(const Word&)>;

struct Division {
  std::vector<Word> pieces;  // together they make the piece that was divided
  std::vector<Word> opened;  // the words that were divided on the way
};

// Divides the most urgent piece again and again, until none is urgent or there are `budget` pieces.
Division divide(const System& system, const Word& start, size_t budget, const Urgency& urgency);

// Words that shrink well, whose pieces together make the attractor from `start`. There are about `budget` at
// most. A map that is too slow for that is also given in high powers, so that its fixed point is reached.
std::vector<Word> shrinking_words(const System& system, const Word& start, size_t budget);

// A point of the attractor from that state, exact but for rounding. Every long word must shrink.
// `addresses` is N^length, for the length of address that it should carry.
Point point_of(const System& system, size_t state, std::uint32_t addresses = 1);

}  // namespace frond
