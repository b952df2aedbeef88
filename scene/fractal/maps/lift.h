// What one map does to the third coordinate: z' = q z + r.
#pragma once

namespace frond {

struct Lift {
  double q = 0;
  double r = 0;

  bool operator==(const Lift&) const = default;
};

}  // namespace frond
