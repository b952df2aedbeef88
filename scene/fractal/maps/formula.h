// Arithmetic in x, y and z, by muparser. It has no loops, no assignment and no way out of the program.
#pragma once

#include <memory>
#include <string>

#include "scene/base/error.h"
#include "scene/base/geometry.h"

namespace frond {

class Formula {
 public:
  // `start` is the place of the first character. Throws InputError, at the mistake.
  Formula(const std::string& text, const Place& start);

  // From any number of threads.
  double operator()(const Vec3& point) const;

  bool operator==(const Formula& other) const { return text_ == other.text_; }

 private:
  struct Evaluators;

  std::string text_;
  std::shared_ptr<Evaluators> evaluators_;
};

}  // namespace frond
