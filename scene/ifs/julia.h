// The parts of a Julia set that its two maps hardly reach.
#pragma once

#include <vector>

#include "scene/ifs/orbit.h"

namespace frond {

// The two roots that undo z^2 + c.
Code julia_code(std::complex<double> c);
bool is_julia(const Code& code);

// The square root stretches without limit near c, so one point to a cell there leaves holes around 0 and
// all its images. This grows `points` into each neighbouring cell that iterating z^2 + c shows the set to
// meet. `code` has no rules. `addresses` is 2^length, for the length of address that the points carry.
void fill_julia_gaps(const Code& code, double cell, std::uint32_t addresses, std::vector<Point>& points);

}  // namespace frond
