// Whether a disc can meet a Julia set, by following a disc about each of its images under z^2 + c.
#pragma once

#include <bitset>
#include <complex>
#include <vector>

#include "scene/fractal/ifs/system.h"

namespace frond {

using Complex = std::complex<double>;

// The first letters of an address. A point's letter is 1 where its real part is negative, and the rest of its
// address is that of its image.
struct Prefix {
  static constexpr size_t kLongest = 128;

  std::bitset<kLongest> letters;
  size_t length = 0;
};

struct JuliaDynamics {
  const System* system = nullptr;
  double escape_radius = 2;
  std::vector<Complex> critical_orbit;  // from 0
};

JuliaDynamics dynamics_of(const System& system);

enum class Meets {
  kNo,
  kLikely,   // the set is within a few radii
  kUnknown,  // the discs grew mostly by their own slack
};

// For the part of the set whose addresses start with the prefix, and obey the rules.
Meets disc_meets(const JuliaDynamics& dynamics, Complex center, double radius, const Prefix& prefix);

// The address of a point near that part. `addresses` is 2^length.
std::uint32_t address_at(const JuliaDynamics& dynamics, Complex point, const Prefix& prefix,
                         std::uint32_t addresses);

}  // namespace frond
