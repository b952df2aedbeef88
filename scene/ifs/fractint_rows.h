// The numbers of one entry of an .ifs file, and the maps that they stand for.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "scene/base/error.h"
#include "scene/ifs/code.h"

namespace frond {

// A part of a line, with no comment or brace in it.
struct IfsLine {
  std::string_view text;
  Place place;
};

// Whether most words of the text are numbers.
bool looks_like_row(std::string_view text);

// Throws InputError, at `entry` if no line is to blame.
Code code_from_lines(std::span<const IfsLine> lines, bool marked_3d, const Place& entry);

// From a b c d e f, or from 9 numbers by rows and 3 offsets.
Affine map_from_row(std::span<const double> row);

}  // namespace frond
