// Elementary functions without branches or calls, so that a loop over them runs in vectors. They are good to
// about ten digits. SLEEF's vector functions are slower, for their full precision and their calls, and
// Highway's lack atan2 and pow and cannot serve a plain loop.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "scene/base/geometry.h"

namespace frond::fast {

// Adding this leaves a number's nearest integer in the low bits of the sum.
inline constexpr double kRounder = 0x1.8p52;

inline std::uint64_t bits_of(double x) { return std::bit_cast<std::uint64_t>(x); }

// The lowest power first.
template <class... Rest>
double polynomial([[maybe_unused]] double x, double first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return first;
  } else {
    return first + x * polynomial(x, rest...);
  }
}

// The angle less its nearest multiple of pi, and the sign bit that this multiple gives a sine or cosine.
struct HalfTurns {
  double rest;
  std::uint64_t sign;

  explicit HalfTurns(double angle) {
    const double shifted = angle * (1 / kPi) + kRounder;
    const double turns = shifted - kRounder;
    rest = angle - turns * kPi;
    rest = std::abs(rest) > 2 ? 0 : rest;  // past 10^15 no digit is left
    sign = bits_of(shifted) << 63;
  }
  double with_sign(double value) const { return std::bit_cast<double>(bits_of(value) ^ sign); }
};

inline double sin(double angle) {
  const HalfTurns turns(angle);
  const double r2 = turns.rest * turns.rest, r4 = r2 * r2;
  return turns.with_sign(turns.rest *
                         (polynomial(r4, 1, 1.0 / 120, 1.0 / 362880, 1.0 / 6227020800) -
                          r2 * polynomial(r4, 1.0 / 6, 1.0 / 5040, 1.0 / 39916800, 1.0 / 1307674368000)));
}

inline double cos(double angle) {
  const HalfTurns turns(angle);
  const double r2 = turns.rest * turns.rest, r4 = r2 * r2;
  return turns.with_sign(polynomial(r4, 1, 1.0 / 24, 1.0 / 40320, 1.0 / 479001600) -
                         r2 * polynomial(r4, 0.5, 1.0 / 720, 1.0 / 3628800, 1.0 / 87178291200));
}

inline double tan(double angle) { return sin(angle) / cos(angle); }

inline double atan2(double y, double x) {
  const double low = std::min(std::abs(x), std::abs(y)), high = std::max(std::abs(x), std::abs(y));
  const bool steep = low > (std::numbers::sqrt2 - 1) * high;
  const double t = (steep ? low - high : low) / (steep ? low + high : high + 1e-300);
  const double t2 = t * t, t4 = t2 * t2;
  double angle = t * (polynomial(t4, 1, 1.0 / 5, 1.0 / 9, 1.0 / 13, 1.0 / 17, 1.0 / 21) -
                      t2 * polynomial(t4, 1.0 / 3, 1.0 / 7, 1.0 / 11, 1.0 / 15, 1.0 / 19, 1.0 / 26.5));
  angle += steep ? kPi / 4 : 0;
  angle = std::abs(y) > std::abs(x) ? kPi / 2 - angle : angle;
  return std::copysign(x < 0 ? kPi - angle : angle, y);
}

inline double acos(double x) { return atan2(std::sqrt(std::max(1 - x * x, 0.0)), x); }

inline double exp(double x) {
  x = x < -700 ? -700 : x;
  x = x > 700 ? 700 : x;
  const double shifted = x * std::numbers::log2e + kRounder;
  const double r = x - (shifted - kRounder) * std::numbers::ln2, r2 = r * r;
  return std::bit_cast<double>((bits_of(shifted) + 1023) << 52) *
         (polynomial(r2, 1, 0.5, 1.0 / 24, 1.0 / 720, 1.0 / 40320) +
          r * polynomial(r2, 1, 1.0 / 6, 1.0 / 120, 1.0 / 5040, 1.0 / 362880));
}

// Zero gives about -709. `x` must not be negative.
inline double log(double x) {
  const std::uint64_t octave = bits_of(x * std::numbers::sqrt2) >> 52;
  const double mantissa = std::bit_cast<double>(bits_of(x) - ((octave - 1023) << 52));
  const double t = (mantissa - 1) / (mantissa + 1);
  return (std::bit_cast<double>(octave | bits_of(0x1p52)) - (0x1p52 + 1023)) * std::numbers::ln2 +
         2 * t * polynomial(t * t, 1, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11);
}

inline double pow(double base, double exponent) { return exp(exponent * log(base)); }
inline double sinh(double x) { return (exp(x) - 1 / exp(x)) / 2; }
inline double cosh(double x) { return (exp(x) + 1 / exp(x)) / 2; }

inline double round(double x) { return (x + kRounder) - kRounder; }
inline double floor(double x) { return round(x) - (round(x) > x ? 1.0 : 0.0); }
inline double trunc(double x) { return std::copysign(floor(std::abs(x)), x); }
inline double fmod(double x, double y) { return x - y * trunc(x / y); }

}  // namespace frond::fast
