// Point samples of an attractor, spaced so that they lie under a cell apart once a piece's map has stretched
// them. Pieces of nearly the same stretch share their samples, whatever their rotation.
#pragma once

#include <array>
#include <memory>

#include "scene/fractal/ifs/attractor.h"

namespace frond {

// The system in the frame in which the attractor fills [-1, 1]^3.
struct UnitSystem {
  System system;
  Affine to_attractor;
};

UnitSystem unit_system(const Attractor& attractor);

// About how many cells the image of that cube takes, and a bound on its width.
struct Bulk {
  double cells = 0;
  double width = 0;
};

Bulk bulk_under(const Mat3& to_cells);

// A batch of neighbouring points, in fixed point and by axis. The last is repeated to fill the run.
struct SampleRun {
  static constexpr size_t kLength = 32;
  static constexpr double kUnit = 32000;

  std::array<std::array<std::int16_t, kLength>, 3> points;
  float reach = 0;  // in cells, from the middle one

  Vec3 operator[](size_t i) const { return Vec3(points[0][i], points[1][i], points[2][i]) * (1 / kUnit); }
};

using Samples = std::vector<SampleRun>;

// For any number of threads. What it gives does not depend on the order of asking.
class SampleCache {
 public:
  SampleCache(const UnitSystem& unit, double most_bytes);
  ~SampleCache();

  // Null once the cache is full, or if the maps shrink too slowly.
  const Samples* find(size_t state, const Mat3& to_cells);

 private:
  struct Table;
  std::unique_ptr<Table> table_;
};

}  // namespace frond
