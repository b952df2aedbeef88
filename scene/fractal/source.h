// What a kind of fractal tells about itself, and how it gives its leaves.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "scene/fractal/ifs/orbit.h"
#include "scene/fractal/sink.h"
#include "scene/fractal/survey.h"
#include "scene/lod/requirements.h"

namespace frond {

// Which keys a kind of fractal takes.
struct Traits {
  std::string_view noun;     // for messages, such as "a Julia set"
  bool is_affine = false;    // so that pieces can be instances of one node
  bool takes_depth = false;  // and `generator`
  bool takes_cells = false;
  bool has_orbits = false;  // it is an escape-time solid
  std::optional<Method> only_method;
  size_t spheres = 0;          // of a group: how many it draws the images of
  std::vector<Color> palette;  // its own colours, if it has any
};

// Points of the attractor, one to a cell.
struct Cover {
  std::vector<std::vector<Point>>
      points;      // for each state of the automaton; a Julia set fills only the first
  double gap = 0;  // no point of the attractor is farther from them; may be infinite
};

// `expected` is roughly the number of cells, which decides how much work each one gets. `addresses` is
// N^length, for the length of address that the points should carry.
using CoverFinder = Cover (*)(const Attractor&, double cell, double expected, std::uint32_t addresses);

// How many cells an attractor takes, extrapolated from two coarse covers.
struct CellCount {
  double cell = 1;
  double count = 1;
  double dimension = 0;

  double at(double other_cell) const { return std::max(1.0, count * std::pow(cell / other_cell, dimension)); }
};

inline constexpr double kCellsPerBead = 1.7;  // cells across a bead, so that neighbours overlap
inline constexpr double kEvenSpread = 2.5;    // pixel sizes within this ratio get one size of bead
inline constexpr double kMostSteps = 3e7;     // points or words looked at

struct LeafRequest {
  const Survey& survey;
  const LodRequirements& lod;
  double coarsen = 1;        // how many times larger than `lod` asks the leaves are to be
  double most_bytes = 0;     // past this, a source that follows the pixel gives up
  double memory_budget = 0;  // past this, a count that the scene gave is refused
  CellCount cells;           // if the source has a `cover`

  double bead_diameter(double pixel) const { return coarsen * survey.bead_pixels() * pixel; }
};

// How far the leaves may be from the attractor, as far as is known. Nothing if there are too many: the source
// is then asked again, for larger ones.
using Slack = std::optional<double>;

// One way to find a fractal's leaves.
struct LeafSource {
  std::string_view name;  // such as "beads by random iteration"
  // Those that it uses, of: method, points, cells, depth, generator, detail and leaves.
  std::vector<std::string_view> keys;
  std::function<Slack(const LeafRequest&, LeafSink&)> emit;  // it may keep its findings between calls
  CoverFinder cover = nullptr;                               // if it is the fixed-point method
  double coarsening_step = 1.5;
  bool heeds_cuts = false;                // it leaves out what the object's cuts would remove
  Hull (*hull)(const Survey&) = nullptr;  // of its leaves, if they stand clear of the attractor
};

// Adds a ball, given in the attractor's space, where a pixel has that size. It becomes a bead, or an exact
// leaf if rounding or the transform's distortion could be seen.
void add_ball(const Survey& survey, const Ball& ball, double pixel, MaterialId material_id, LeafSink& sink);

// How many points random iteration draws.
size_t random_points(const GeometrySpec& spec);

// A bead at each point of Fractal::points.
LeafSource random_source();

}  // namespace frond
