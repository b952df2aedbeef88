// Helpers that turn a one-line formula into a VariationKind, whose loop over points is vectorised.
#pragma once

#include "scene/base/cpu.h"
#include "scene/fractal/maps/variation.h"
#include "scene/fractal/maps/vector_math.h"

namespace frond::fast {

inline constexpr double kTiny = 1e-10;  // keeps a quotient finite
inline constexpr double kTurn = 2 * kPi;

// The point that a variation is given. A variation is a function of it, whose result is then multiplied by
// the weight `w`.
struct At {
  double x, y, z, w;
  const VariationParameters& parameters;
  const VariationRun& run;
  size_t index;

  double operator[](size_t parameter) const { return parameters[parameter]; }
  Vec2 xy() const { return {x, y}; }
  double r2() const { return x * x + y * y; }
  double r() const { return std::sqrt(r2()); }
  double phi() const { return atan2(y, x); }
  double theta() const { return atan2(x, y); }  // the oldest variations measure from the y-axis
  double die(size_t number = 0) const { return run.dice[number][index]; }
  double bell() const { return die(0) + die(1) + die(2) + die(3) - 2; }  // roughly Gaussian
};

inline Vec2 polar(double radius, double angle) { return {radius * cos(angle), radius * sin(angle)}; }
inline Vec2 swapped(const Vec2& v) { return {v.y, v.x}; }
inline Vec3 with_z(const Vec2& v, double z) { return {v.x, v.y, z}; }
inline double square(double x) { return x * x; }
inline double side_of(double x) { return x >= 0 ? 1.0 : -1.0; }
inline Vec2 pick(bool first, const Vec2& a, const Vec2& b) { return {first ? a.x : b.x, first ? a.y : b.y}; }

// Of complex numbers.
inline Vec2 product(const Vec2& a, const Vec2& b) { return {a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x}; }
inline Vec2 quotient(const Vec2& a, const Vec2& b) { return product(a, {b.x, -b.y}) * (1 / b.length2()); }

template <class Formula>
inline constexpr bool kIsFlat = std::is_same_v<std::invoke_result_t<Formula, At>, Vec2>;

template <class Formula>
[[gnu::flatten]] FROND_ALSO_FOR_AVX2 void add_to_run(VariationRun& run, size_t steps, double weight,
                                                     const VariationParameters& given) {
  const VariationParameters parameters = given;  // a copy, which the sums cannot alias
  for (size_t i = 0; i < steps * kRunStep; ++i) {
    const auto image = Formula()(At{run.x[i], run.y[i], run.z[i], weight, parameters, run, i});
    run.sum_x[i] += weight * image.x;
    run.sum_y[i] += weight * image.y;
    if constexpr (!kIsFlat<Formula>) run.sum_z[i] += weight * image.z;
  }
}

template <class Formula>
constexpr VariationKind kind(std::string_view name, std::string_view parameters, size_t dice,
                             Formula /*formula*/) {
  return {name, parameters, dice, kIsFlat<Formula>, add_to_run<Formula>};
}

template <class Formula>
constexpr VariationKind kind(std::string_view name, std::string_view parameters, Formula formula) {
  return kind(name, parameters, 0, formula);
}

template <class Formula>
constexpr VariationKind kind(std::string_view name, Formula formula) {
  return kind(name, "", 0, formula);
}

}  // namespace frond::fast
