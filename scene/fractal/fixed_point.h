// Beads by the fixed-point method: the attractor is covered once, and each piece gets an image of the cover.
#pragma once

#include "scene/fractal/anchored.h"

namespace frond {

CellCount count_cells(const Attractor& attractor, CoverFinder cover);

// A part of the attractor that gets one size of bead throughout.
struct EvenPiece {
  std::function<Vec3(const Vec3&)> place;  // its word, and then the object's transform
  size_t state = 0;
  Address address;
  double stretch = 0;  // the most that `place` stretches a length
  double pixel = 0;
  double cost = 1;  // of `place`, in steps
};

// The covers that the rungs of anchored beads are made of. Each is found once.
class RungCovers {
 public:
  explicit RungCovers(CoverFinder cover) : cover_(cover) {}

  // Whether a piece whose word stretches that much is to get one cover, or be divided first.
  static bool suit(const LeafRequest& request, const Rung& rung, double stretch, bool is_whole);

  // Adds the image of a cover under the piece's word, and returns its gap. `place` omits the transform here.
  double add(const LeafRequest& request, const Rung& rung, const EvenPiece& piece);

 private:
  CoverFinder cover_;
  std::map<int, Cover> found_;  // by rung
};

// `anchored` serves in place of `emit` in a flight. A grid of `cells` needs none.
LeafSource cover_source(const GeometrySpec& spec, Slack (*emit)(const LeafRequest&, LeafSink&),
                        CoverFinder cover,
                        Slack (*anchored)(const LeafRequest&, RungCovers&, LeafSink&) = nullptr);

// The whole attractor as one piece, for a grid of `cells`.
EvenPiece whole_piece(const Survey& survey);

// Covers each piece with beads. `least_expected` is a floor on the `expected` that `cover` is given. `room`
// is the share of the request's bytes that the beads may take, once duplicates are dropped.
Slack add_covers(const LeafRequest& request, std::span<const EvenPiece> pieces, CoverFinder cover,
                 double least_expected, double room, LeafSink& sink);

}  // namespace frond
