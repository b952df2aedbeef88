// Wind: how far each piece of a plant has swung about its foot, at one moment.
#pragma once

#include "scene/base/geometry.h"
#include "scene/base/random.h"

namespace frond {

struct Sway {
  double angle = 0;
  double period = 3;    // in seconds, of a piece as large as the whole plant
  double duration = 0;  // of the animation, after which it repeats. Without one, nothing moves
  double phase = 0;     // the share of that which has passed

  bool operator==(const Sway&) const = default;
};

// How one piece responds to the wind.
struct Pendulum {
  double size = 1;        // as a share of the whole plant
  double gust_phase = 0;  // in cycles. Pieces that share it lean together
  Vec3 gust_axis{0};      // both are unit vectors
  Vec3 flutter_axis{0};
};

// The piece's rotation, as an axis whose length is the angle in degrees. That is at most `sway.angle`.
Vec3 swing_of(const Sway& sway, const Pendulum& pendulum, Random& random);

}  // namespace frond
