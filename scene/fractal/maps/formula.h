// Arithmetic, parsed by muparser. It has no loops, no assignment and no way out of the program.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "scene/base/error.h"
#include "scene/base/geometry.h"

namespace frond {

// The names that a formula may use.
struct FormulaScope {
  std::vector<std::string> variables{"x", "y", "z"};
  std::map<std::string, double> constants;
  bool is_of_grammar = false;  // then it can compare, and letter case matters
};

// Several formulas in the same variables, as one list of steps. What they repeat, such as a radius or an
// angle, is worked out only once.
class Formulas {
 public:
  // `start` is the place of the first character. Throws InputError, at the mistake.
  void add(std::string_view text, const Place& start, const FormulaScope& scope = {});

  size_t size() const { return results_.size(); }

  size_t steps() const { return steps_.size(); }

  // Of x, y and z. An axis with no formula gets zero. Any number of threads may call it.
  Vec3 operator()(const Vec3& point) const;

  void evaluate(std::span<const double> variables, std::vector<double>& results) const;

  bool operator==(const Formulas&) const = default;

 private:
  // The values are numbered: the variables, and then the result of each step.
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
  template <class Take>
  void run(std::span<const double> variables, Take take) const;

  unsigned variables_ = 3;
  std::vector<Step> steps_;
  std::vector<unsigned> results_;
};

}  // namespace frond
