// Beads by the fixed-point method: the attractor is covered once, and each piece gets an image of the cover.
#pragma once

#include "scene/fractal/source.h"

namespace frond {

CellCount count_cells(const Attractor& attractor, CoverFinder cover);

inline LeafSource cover_source(const GeometrySpec& spec, Slack (*emit)(const LeafRequest&, LeafSink&),
                               CoverFinder cover) {
  return {spec.cells ? "beads on a grid of `cells`" : "beads by the fixed-point method",
          {"method", spec.cells ? "cells" : "detail"},
          emit,
          cover};
}

// A part of the attractor that gets one size of bead throughout.
struct EvenPiece {
  std::function<Vec3(const Vec3&)> place;  // its word, and then the object's transform
  size_t state = 0;
  Address address;
  double stretch = 0;  // the most that `place` stretches a length
  double pixel = 0;
  double cost = 1;  // of `place`, in steps
};

// The whole attractor as one piece, for a grid of `cells`.
EvenPiece whole_piece(const Survey& survey);

// Covers each piece with beads. `least_expected` is a floor on the `expected` that `cover` is given. `room`
// is the share of the request's bytes that the beads may take, once duplicates are dropped.
Slack add_covers(const LeafRequest& request, std::span<const EvenPiece> pieces, CoverFinder cover,
                 double least_expected, double room, LeafSink& sink);

}  // namespace frond
