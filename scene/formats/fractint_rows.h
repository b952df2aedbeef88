// The numbers of one entry of an .ifs file, and the maps that they stand for.
#pragma once

#include <span>
#include <string_view>

#include "scene/formats/fractint.h"

namespace frond {

// A part of a line, with no comment or brace in it.
struct IfsLine {
  std::string_view text;
  Place place;
};

// Whether most words of the text are numbers.
bool looks_like_row(std::string_view text);

// Gives the entry its code, or throws its problem.
void read_entry_code(std::span<const IfsLine> lines, bool marked_3d, IfsEntry& entry);

// From a b c d e f, or from 9 numbers by rows and 3 offsets.
Affine map_from_row(std::span<const double> row);
std::vector<double> row_of_map(const Affine& map, bool planar);

}  // namespace frond
