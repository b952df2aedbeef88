// A code's condensation solids, with a ball in each joint where two branches meet at an angle.
#pragma once

#include "scene/fractal/ifs/system.h"
#include "scene/fractal/spec.h"

namespace frond {

// One map, as it is applied to one piece.
struct Shoot {
  size_t letter = 0;
  Affine map;
  double vigor = 1;  // how many times larger it is than the code's own
  Mat3 at_rest;      // the map's linear part in still air
};

enum class Joints {
  kBalls,
  kStubs,  // each branch goes on as far as its ball would. That is quicker to trace, and will do for twigs
};

class Wood {
 public:
  // Both must outlive it.
  Wood(const System& system, const GeometrySpec& spec);

  // The condensation solids of a piece in that state, without joints. Each has its own index as its material.
  std::vector<Leaf> solids(size_t state) const;

  // The same, joined to each other and to the solids of its shoots. A branch that a shoot carries on swells
  // or thins to meet it.
  std::vector<Leaf> joined(size_t state, std::span<const Shoot> shoots, Joints joints) const;

  // The same for each state, with the code's own maps, and balls.
  std::vector<std::vector<Leaf>> joined_by_state() const;

 private:
  // One end of a branch. In `ends_`, a branch's two ends are next to each other, the thicker first.
  struct End {
    size_t solid = 0;
    Ball ball;
    Mat3 frame;  // the branch's axes, as unit vectors
  };
  using Meeting = std::pair<size_t, size_t>;  // of two ends

  static End carried(const Affine& map, End end);
  std::vector<Meeting> meetings_under(const Affine& map) const;
  bool is_in(size_t solid, size_t set) const;
  size_t set_of(size_t state) const;

  const System& system_;
  const GeometrySpec& spec_;
  std::vector<End> ends_;
  std::vector<Meeting> within_;                // of two ends of the same piece
  std::vector<std::vector<Meeting>> between_;  // for each map: an end of a piece, and one of its shoot
};

}  // namespace frond
