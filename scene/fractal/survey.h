// What is known of an object before any of it is built.
#pragma once

#include <memory>

#include "scene/base/stretch.h"
#include "scene/fractal/ifs/attractor.h"
#include "scene/fractal/ifs/words.h"
#include "scene/fractal/plant/sway.h"
#include "scene/fractal/spec.h"

namespace frond {

struct Fractal;

// Objects that differ only in their transform or sway share all that is held by a pointer.
struct Survey {
  std::shared_ptr<const Fractal> fractal;
  GeometrySpec spec;
  BuildOptions options;
  std::shared_ptr<const Attractor> attractor;
  std::shared_ptr<const Coloring> coloring;  // the spec's, or the default one
  std::shared_ptr<const Mesh> mesh;          // the spec's, or the attractor's convex hull
  // The condensation solids and their joints, for each state of the automaton.
  std::shared_ptr<const std::vector<std::vector<Leaf>>> wood;
  Solid generator;       // the spec's, or one fitted to the attractor
  double dimension = 0;  // see division_dimension
  Ball piece;     // around the attractor, the generator and the condensation: a word's piece is its image
  Hull own_hull;  // of what is drawn, before the transform
  Hull hull;      // after the transform and the cuts, but not scattered
  std::optional<Sway> sway;  // the other fields describe the object in still air

  double scale() const { return norm(spec.transform.linear); }
  const std::vector<Leaf>& wood_of(const Word& word) const { return (*wood)[word.state % wood->size()]; }
  // N^length, for the length of address that decides a colour.
  std::uint32_t addresses() const { return static_cast<std::uint32_t>(coloring->entries.size()); }
  Word empty_word() const { return {.address = {0, addresses()}}; }
  MaterialId material_at(std::uint32_t address) const {
    return static_cast<MaterialId>(spec.condensation.size() + coloring->entries[address]);
  }
  // The smallest diameter, in pixels, that a leaf of no given size is drawn with. It leaves no gaps between
  // neighbouring cells, and keeps a curve or a dust visible.
  double visible_pixels() const { return 1.5 * std::min(spec.detail, 1.0); }
  double bead_pixels() const { return std::max(spec.detail, visible_pixels()); }
};

}  // namespace frond
