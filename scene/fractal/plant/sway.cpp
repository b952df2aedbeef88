#include "scene/fractal/plant/sway.h"

namespace frond {

Vec3 swing_of(const Sway& sway, const Pendulum& pendulum, Random& random) {
  constexpr double kGustShare = 0.65;
  constexpr double kSmallest = 1.0 / 16;  // smaller pieces swing no faster, or they would strobe
  const auto wave = [&](double speed, double phase) {
    const double cycles = std::max(std::round(speed * sway.duration / sway.period), 1.0);
    return std::sin(2 * std::numbers::pi * (cycles * sway.phase + phase));
  };
  // Like a pendulum, a piece a quarter as long swings twice as fast. It also lags behind what carries it.
  const double speed = 1 / std::sqrt(std::clamp(pendulum.size, kSmallest, 1.0));
  const double gust = wave(speed, pendulum.gust_phase - 0.2 * speed - 0.15 * random.uniform());
  const double flutter_speed = speed * random.uniform(1.3, 2);
  const double flutter = wave(flutter_speed, random.uniform());
  return (pendulum.gust_axis * (kGustShare * gust) + pendulum.flutter_axis * ((1 - kGustShare) * flutter)) *
         sway.angle;
}

}  // namespace frond
