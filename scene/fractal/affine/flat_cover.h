// The fixed-point method for a flat attractor, on a raster. It takes an eighth of the memory of a cover.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "scene/fractal/ifs/attractor.h"

namespace frond {

struct FlatCell {
  bool is_set : 1 = false;
  bool is_fresh : 1 = false;  // the words have yet to be applied to it
  std::uint32_t x : 5 = 0;    // where its point lies, in 32nds of the cell
  std::uint32_t y : 5 = 0;
  std::uint32_t address : 20 = 0;
};

struct FlatCover {
  static constexpr size_t kPageSide = 32;
  using Page = std::array<FlatCell, kPageSide * kPageSide>;  // row by row

  Imath::Vec2<size_t> size;                  // in pages
  std::vector<std::unique_ptr<Page>> pages;  // row by row; null where empty
  double gap = 0;                            // as in Cover, in cells
};

// `chart` is invertible, and takes the attractor into z = 0, between the origin and `extent`, where a cell is
// 1 wide. Gives nothing if that takes more than `most_bytes`.
std::optional<FlatCover> flat_cover(const Attractor& attractor, const Affine& chart, const Vec2& extent,
                                    std::uint32_t addresses, double most_bytes);

}  // namespace frond
