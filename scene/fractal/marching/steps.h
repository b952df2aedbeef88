// The steps that an escape-time solid repeats.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "scene/base/geometry.h"

namespace frond {

// White and Nylander's: it multiplies the longitude, and the angle from the y axis.
struct PowerStep {
  double exponent = 8;

  bool operator==(const PowerStep&) const = default;
};

// Of the quaternion x + yi + zj.
struct SquareStep {
  bool operator==(const SquareStep&) const = default;
};

// Adds the point that the orbit began at.
struct AddStep {
  bool operator==(const AddStep&) const = default;
};

struct BoxFold {
  double limit = 1;

  bool operator==(const BoxFold&) const = default;
};

struct SphereFold {
  double inner = 0.5;
  double outer = 1;

  bool operator==(const SphereFold&) const = default;
};

struct MirrorFold {
  Vec3 normal{1, 0, 0};  // unit

  bool operator==(const MirrorFold&) const = default;
};

struct AffineStep {
  Affine map;
  double stretch = 1;  // the most, in any direction

  bool operator==(const AffineStep&) const = default;
};

using EscapeStep = std::variant<PowerStep, SquareStep, AddStep, BoxFold, SphereFold, MirrorFold, AffineStep>;

// The set is the points whose orbits are within `bailout` of the origin after each round of the steps.
struct EscapeRule {
  std::vector<EscapeStep> steps;
  double bailout = 4;
  std::optional<int> rounds;  // none: as many as can be seen

  bool operator==(const EscapeRule&) const = default;
};

// The power to which one round raises the distance of a far point. Folds alone have 1.
inline double degree_of(const EscapeRule& rule) {
  double degree = 1;
  for (const EscapeStep& step : rule.steps) {
    if (const auto* power = std::get_if<PowerStep>(&step)) degree *= power->exponent;
    if (std::holds_alternative<SquareStep>(step)) degree *= 2;
  }
  return degree;
}

// The farthest that a point may be, if the square of its distance after the next round is to fit in a T.
template <class T>
double overflow_radius(const EscapeRule& rule) {
  return std::pow(sizeof(T) == sizeof(float) ? 1e17 : 1e140, 1 / degree_of(rule));
}

}  // namespace frond
