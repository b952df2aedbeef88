#include "renderer/media/mist.h"

#include <array>
#include <complex>

namespace frond {
namespace {

struct BankWave {
  Vec3 pace;  // in radians for each `size`
  double phase;
  double height;
};

// Banks thin the mist by `amount` times (1/2 + a sum of plane waves), which has a closed integral along a
// ray. The waves' heights sum to 1/2, so that factor runs from 0 to 1. No two have a common period.
constexpr std::array<BankWave, 5> kBankWaves{{{{2.31, 0.4, 1.07}, 0.7, 0.17},
                                              {{-1.13, -0.7, 2.93}, 2.9, 0.14},
                                              {{3.37, 1.3, -2.71}, 4.4, 0.1},
                                              {{1.79, -2.9, 6.47}, 1.6, 0.055},
                                              {{-9.41, 4.3, 3.67}, 5.5, 0.035}}};

double mean_share(const Mist& mist) { return mist.banks ? 1 - mist.banks->amount / 2 : 1; }

double share_at_height(const Mist& mist, double y) {
  return y <= *mist.top ? 1 : mist.fade > 0 ? std::exp((*mist.top - y) / mist.fade) : 0;
}

// In floats, which are several times quicker.
std::complex<double> on_unit_circle(double angle) {
  const auto turned = static_cast<float>(angle - 2 * kPi * std::nearbyint(angle / (2 * kPi)));
  return {std::cos(turned), std::sin(turned)};
}

// The integral of exp(rate t) from 0 to `length`. `shrink` is the magnitude of its last value.
std::complex<double> integral_of_exp(std::complex<double> rate, double length, double shrink) {
  const std::complex<double> z = rate * length;
  if (std::norm(z) < 1e-3) return length * (1.0 + z * (0.5 + z * (1.0 / 6 + z / 24.0)));
  return (shrink * on_unit_circle(z.imag()) - 1.0) * std::conj(rate) / std::norm(rate);
}

// The optical depth of a stretch that starts at its densest height, and falls off at that rate.
double depth_of_stretch(const Mist& mist, const Ray& ray, double length, double falloff) {
  const double shrink = falloff > 0 ? std::exp(-falloff * length) : 1;
  double sum = mean_share(mist) * integral_of_exp(-falloff, length, shrink).real();
  for (size_t i = 0; mist.banks && i < kBankWaves.size(); ++i) {
    const Vec3 pace = kBankWaves[i].pace / mist.banks->size;
    const std::complex<double> wave = on_unit_circle(pace.dot(ray.origin) + kBankWaves[i].phase) *
                                      integral_of_exp({-falloff, pace.dot(ray.direction)}, length, shrink);
    sum -= mist.banks->amount * kBankWaves[i].height * wave.real();
  }
  return mist.density * sum;
}

// The flight at which the optical depth reaches `depth`, which must be less than the span's `whole`. It takes
// Newton's steps on the logarithm, which suits mist that fades, and halves the bracket when one would leave
// it.
double flight_to_depth(const Mist& mist, const MistSpan& span, double depth, double whole) {
  if (is_uniform(mist) || depth <= 0) return depth / mist.density;
  double low = 0, high = span.length;
  double flight = whole < kInfinity ? high * depth / whole : depth / mist.density;
  for (int step = 0; step < 100; ++step) {
    const double reached = uneven_optical_depth(mist, span, flight);
    if (std::abs(reached - depth) < 1e-4 * depth) break;
    (reached < depth ? low : high) = flight;
    flight += reached * std::log(depth / reached) / density_at(mist, span.ray.at(span.start + flight));
    if (!(flight > low && flight < high)) flight = high < kInfinity ? (low + high) / 2 : 4 * low;
  }
  return flight;
}

}  // namespace

double density_at(const Mist& mist, const Vec3& point) {
  double share = mean_share(mist);
  for (size_t i = 0; mist.banks && i < kBankWaves.size(); ++i) {
    const auto& [pace, phase, height] = kBankWaves[i];
    share -= mist.banks->amount * height * on_unit_circle(pace.dot(point) / mist.banks->size + phase).real();
  }
  return mist.density * std::max(share, 0.0) * share_at_height(mist, point.y);
}

double uneven_optical_depth(const Mist& mist, const MistSpan& span, double flight) {
  if (flight == kInfinity) return kInfinity;
  // The integral is the same both ways, so it is taken upwards: first below the top, and then above it.
  const bool rises = span.ray.direction.y >= 0;
  const Ray up{span.ray.at(span.start + (rises ? 0 : flight)),
               rises ? span.ray.direction : -span.ray.direction};
  const double room = *mist.top - up.origin.y;
  const double below = mist.fade == 0 ? flight
                       : room > 0     ? std::min(room / std::abs(up.direction.y), flight)
                                      : 0;
  double depth = below > 0 ? depth_of_stretch(mist, up, below, 0) : 0;
  if (below < flight) {
    depth += share_at_height(mist, up.origin.y) *
             depth_of_stretch(mist, {up.at(below), up.direction}, flight - below, up.direction.y / mist.fade);
  }
  return std::max(depth, 0.0);
}

double sample_distance(const Mist& mist, const MistSpan& span, float number) {
  const double depth = -std::log(1 - number), whole = optical_depth(mist, span, span.length);
  return depth < whole ? span.start + flight_to_depth(mist, span, depth, whole) : kInfinity;
}

std::optional<LampView> view_from(const Vec3& lamp, const Ray& ray, const MistSpan& span) {
  const Vec3 towards = lamp - ray.at(span.start);
  const double nearest = towards.dot(ray.direction);
  const double miss = towards.cross(ray.direction).length() + 1e-9 * towards.length() + 1e-100;
  const LampView view{nearest, miss, std::atan(-nearest / miss), std::atan((span.length - nearest) / miss)};
  return view.angle() > 1e-9 ? std::optional(view) : std::nullopt;
}

Collision force_collision(const Mist& mist, const MistSpan& span, const std::optional<LampView>& lamp,
                          float number) {
  const double whole = optical_depth(mist, span, span.length), opacity = -std::expm1(-whole);
  const auto by_transmittance = [&] {
    return flight_to_depth(mist, span, -std::log1p(-number * opacity), whole);
  };
  if (!lamp || opacity == 0) return {span.start + by_transmittance(), static_cast<float>(opacity)};

  const double flight =
      choose(0.5f, number) ? std::min(lamp->flight(number), span.length) : by_transmittance();
  const double density = flight_density(mist, span, flight);
  return {span.start + flight, static_cast<float>(2 * density / (density / opacity + lamp->density(flight)))};
}

Vec3f sample_phase_function(float anisotropy, const Vec3f& direction, const Vec2f& point) {
  // The inverse of the distribution, in a form that holds as the anisotropy goes to zero.
  const float g = anisotropy;
  const float even = 2 * point.x - 1;
  const float bend = (even + g) / (1 + g * even);
  return about(direction, on_sphere(std::clamp(bend + g * (1 - bend * bend) / 2, -1.0f, 1.0f), point.y));
}

}  // namespace frond
