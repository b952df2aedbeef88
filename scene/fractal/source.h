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

// What a scene may ask of a kind.
struct Traits {
  std::string_view noun;     // for messages, such as "a Julia set"
  bool is_affine = false;    // a solid has an image under each word, so pieces can be shared
  bool takes_depth = false;  // and a generator
  bool takes_cells = false;
  std::optional<Method> only_method;
  size_t spheres = 0;          // that a group draws the images of
  std::vector<Color> palette;  // its own colours
};

// Points of the attractor, one to a cell.
struct Cover {
  std::vector<std::vector<Point>> points;  // from each state; of a Julia set, only from the first
  double gap = 0;                          // no point of the attractor is farther from them; may be infinite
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

inline constexpr double kCellsPerBead = 1.7;  // across its diameter, so that neighbours overlap
inline constexpr double kEvenSpread = 2.5;    // of the pixel's size, over a piece that gets one size of bead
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
  std::vector<std::string_view>
      keys;  // that it heeds, of: method, points, cells, depth, generator, detail, leaves
  std::function<Slack(const LeafRequest&, LeafSink&)> emit;  // it may keep its findings between calls
  CoverFinder cover = nullptr;                               // if it is the fixed-point method
  double coarsening_step = 1.5;
  bool heeds_cuts = false;                // it leaves out what the object's cuts would remove
  Hull (*hull)(const Survey&) = nullptr;  // of its leaves, if they stand clear of the attractor
};

// A ball of the attractor's space as a leaf in the scene, where the pixel is that size. It is exact if that
// could show.
void add_ball(const Survey& survey, const Ball& ball, double pixel, MaterialId material_id, LeafSink& sink);

// How many points random iteration draws.
size_t random_points(const GeometrySpec& spec);

// A bead at each point of Fractal::points.
LeafSource random_source();

}  // namespace frond
