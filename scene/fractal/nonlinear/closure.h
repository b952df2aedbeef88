// No theorem says where the attractor of nonlinear maps lies, so it is found by trying.
#pragma once

#include "scene/fractal/source.h"

namespace frond {

// Throws InputError, with no place, for a code that blows up or drifts away.
Attractor analyse_nonlinear(const Code& code);

// A CoverFinder that starts from the points of an orbit. Its gap is unknown.
Cover nonlinear_cover(const Attractor& attractor, double cell, double expected, std::uint32_t addresses);

// The letters are those of a word, the outermost first.
Vec3 image_under(const Code& code, std::span<const std::uint16_t> letters, Vec3 point);

// Exact under conformal maps, with a negative radius if it is turned inside out. Under others, a ball about
// the image.
Ball image_under(const Code& code, std::span<const std::uint16_t> letters, Ball ball);

}  // namespace frond
