#include "scene/fractal/julia/julia_cells.h"

#include <tbb/parallel_for.h>

#include <cmath>

#include "scene/fractal/ifs/attractor.h"
#include "scene/fractal/julia/julia_disc.h"

namespace frond {
namespace {

struct Square {
  Complex center;
  double side = 0;
};

// The part of the set over a square whose addresses start with a prefix. Those letters pick its layer.
struct JuliaPart {
  Square square;
  Prefix prefix;
  size_t state = 0;
  Lift lift{1, 0};  // of the prefix
};

struct JuliaSearch {
  const JuliaGrid& grid;
  JuliaDynamics dynamics;
  std::vector<Box> heights;  // of the set from each state, in z
  std::uint32_t addresses = 1;
};

// The result of refining some parts: smaller parts, and finished cells.
struct JuliaFinds {
  std::vector<JuliaPart> parts;
  std::vector<JuliaCell> cells;
};

Square quarter(const Square& square, int which) {
  const Complex corner(which % 2 == 0 ? -1 : 1, which < 2 ? -1 : 1);
  return {square.center + corner * (square.side / 4), square.side / 2};
}

// Below this, rounding moves a square by its own width.
double least_side(const Square& square) {
  return 4e-16 * (std::abs(square.center.real()) + std::abs(square.center.imag())) + 1e-150;
}

Meets square_meets(const JuliaSearch& search, const Square& square, const Prefix& prefix) {
  return disc_meets(search.dynamics, square.center, 0.7072 * square.side + least_side(square), prefix);
}

// A point of the set in the square. A disc can seem to meet the set from several radii away, so a far smaller
// square must confirm it.
std::optional<Complex> point_in(const JuliaSearch& search, const Square& square, const Prefix& prefix,
                                int level) {
  constexpr int kLeastLevels = 4;
  constexpr int kMostLevels = 8;
  const Meets meets = square_meets(search, square, prefix);
  if (meets == Meets::kNo) return std::nullopt;
  if (level >= (meets == Meets::kLikely ? kLeastLevels : kMostLevels) || square.side < least_side(square)) {
    // A square on the border of two layers meets both, but its middle lies in only one.
    constexpr std::uint32_t kAddresses = 16;
    const bool in_layer =
        prefix.length == 0 || address_at(search.dynamics, square.center, prefix, kAddresses) ==
                                  address_at(search.dynamics, square.center, {}, kAddresses);
    return in_layer ? std::optional(square.center) : std::nullopt;
  }
  for (int which = 0; which < 4; ++which) {
    if (const auto found = point_in(search, quarter(square, which), prefix, level + 1)) return found;
  }
  return std::nullopt;
}

void add_layers(const JuliaSearch& search, const JuliaPart& part, std::vector<JuliaPart>& parts) {
  const System& system = *search.dynamics.system;
  for (const Step& step : system.states[part.state]) {
    const Lift& inner = std::get<JuliaRoot>(system.code.maps[step.letter]).lift;
    JuliaPart layer{
        part.square, part.prefix, step.state, {part.lift.q * inner.q, part.lift.q * inner.r + part.lift.r}};
    layer.prefix.letters[layer.prefix.length++] = step.letter == 1;
    if (square_meets(search, layer.square, layer.prefix) != Meets::kNo) parts.push_back(layer);
  }
}

// Divides the part across its longest side, or takes it as a cell.
void refine(const JuliaSearch& search, const JuliaPart& part, JuliaFinds& finds) {
  const Square& square = part.square;
  const Box& heights = search.heights[part.state];
  const Vec3 middle(square.center.real(), square.center.imag(),
                    part.lift.q * heights.center().z + part.lift.r);
  const Vec3 size(square.side, square.side, std::abs(part.lift.q) * heights.size().z);
  const double widest = search.grid.widest({middle - size / 2, middle + size / 2});
  const bool too_wide = square.side > std::max(1.01 * widest, least_side(square));
  const bool too_high = size.z > widest && part.prefix.length < Prefix::kLongest;
  if (too_high && (!too_wide || size.z > square.side)) {
    add_layers(search, part, finds.parts);
  } else if (too_wide) {
    for (int which = 0; which < 4; ++which) {
      const JuliaPart smaller{quarter(square, which), part.prefix, part.state, part.lift};
      if (square_meets(search, smaller.square, part.prefix) != Meets::kNo) finds.parts.push_back(smaller);
    }
  } else if (const std::optional<Complex> found = point_in(search, square, part.prefix, 0)) {
    const std::uint32_t address = address_at(search.dynamics, *found, part.prefix, search.addresses);
    finds.cells.push_back({{{found->real(), found->imag(), middle.z}, address}, widest});
  }
}

}  // namespace

std::optional<std::vector<JuliaCell>> julia_cells(const System& system, const JuliaGrid& grid,
                                                  std::uint32_t addresses) {
  constexpr size_t kBatch = 4096;
  constexpr size_t kPartsPerTask = 32;
  JuliaSearch search{grid, dynamics_of(system), {}, addresses};
  for (const Hull& hull : attractor_hulls(system)) search.heights.push_back(box_around(hull));
  const double side =
      grid.unit * std::exp2(std::ceil(std::log2(2.01 * search.dynamics.escape_radius / grid.unit)));

  // The newest parts first, so that few wait. Their finds are added in order, whatever the threads.
  std::vector<JuliaPart> open{{.square = {0, side}}};
  std::vector<JuliaCell> cells;
  for (size_t refined = 0; !open.empty();) {
    const size_t count = std::min(open.size(), kBatch);
    const size_t first = open.size() - count;
    std::vector<JuliaFinds> finds((count + kPartsPerTask - 1) / kPartsPerTask);
    tbb::parallel_for(size_t{0}, finds.size(), [&](size_t task) {
      for (size_t i = task * kPartsPerTask; i < std::min(count, (task + 1) * kPartsPerTask); ++i)
        refine(search, open[first + i], finds[task]);
    });
    open.resize(first);
    for (const JuliaFinds& found : finds) {
      open.insert(open.end(), found.parts.begin(), found.parts.end());
      cells.insert(cells.end(), found.cells.begin(), found.cells.end());
    }
    refined += count;
    if (std::max(cells.size(), refined / 16) > grid.most_cells) return std::nullopt;
  }
  return cells;
}

}  // namespace frond
