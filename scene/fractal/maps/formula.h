// Arithmetic in x, y and z, parsed by muparser. It has no loops, no assignment and no way out of the program.
#pragma once

#include <string>
#include <vector>

#include "scene/base/error.h"
#include "scene/base/geometry.h"

namespace frond {

// The formulas for x, y and perhaps z, as one list of steps. What they repeat, such as a radius or an angle,
// is worked out only once.
class Formulas {
 public:
  // For the next axis. `start` is the place of the first character. Throws InputError, at the mistake.
  void add(const std::string& text, const Place& start);

  size_t size() const { return results_.size(); }

  // An axis with no formula gets zero. Any number of threads may call it.
  Vec3 operator()(const Vec3& point) const;

  bool operator==(const Formulas&) const = default;

 private:
  // The values are numbered: x, y, z, and then the result of each step.
  struct Step {
    // One of + - * /, or 'f' for `of_one`, 'g' for `of_two`, or 'c' for `constant`.
    char operation = 0;
    unsigned a = 0, b = 0;
    double constant = 0;
    double (*of_one)(double) = nullptr;
    double (*of_two)(double, double) = nullptr;

    bool operator==(const Step&) const = default;
  };

  unsigned value_of(const Step& step);

  std::vector<Step> steps_;
  std::vector<unsigned> results_;
};

}  // namespace frond
