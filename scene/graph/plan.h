// The choices that a form leaves open, made from what its attractor is like.
#pragma once

#include "scene/fractal/ifs/attractor.h"
#include "scene/fractal/ifs/words.h"
#include "scene/graph/graph.h"

namespace frond {

struct Survey {
  GeometrySpec spec;
  Attractor attractor;
  Method method = Method::kDeterministic;
  Solid generator;       // the form's, or one fitted to the attractor
  bool exact = false;    // leaves are images of the generator, unless they would crowd too much
  double dimension = 0;  // see division_dimension
  Ball piece;  // around the attractor, the generator and the condensation: a word's piece is its image
  Hull hull;   // of the object as drawn, after its transform, but not scattered
  std::vector<std::string> notes;
};

// Throws InputError, with no place.
Survey survey_of(const GeometrySpec& spec);

Hull hull_of_solid(const Solid& solid);

// The empty word, with room for the form's addresses.
Word first_word(const GeometrySpec& spec);

MaterialId material_id_of(const GeometrySpec& spec, std::uint32_t address);

// The smallest diameter, in pixels, that a leaf of no given size is drawn with. It leaves no gaps between
// neighbouring cells, and keeps a curve or a dust visible.
inline double visible_pixels(const GeometrySpec& spec) { return 1.5 * std::min(spec.detail, 1.0); }

// A solid under a word, kept just thick enough to trace.
Solid mapped(const Affine& map, const Solid& solid);

}  // namespace frond
