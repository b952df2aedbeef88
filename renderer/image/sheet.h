// Contact sheets: small pictures in a grid, each with its label.
#pragma once

#include <span>
#include <string>

#include "renderer/film/picture.h"

namespace frond {

struct SheetCell {
  std::string label;
  Picture picture;
  std::string problem;  // shown in place of the picture
};

// The side of the square that each picture must fit, on a sheet of that many.
int sheet_cell_size(size_t cells);

// No sheet of that many pictures of that size is larger.
Rect largest_sheet(size_t cells, const Rect& picture);

Picture contact_sheet(std::span<const SheetCell> cells, const std::string& title);

}  // namespace frond
