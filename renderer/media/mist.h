// A medium below its top, which must be set. It may fade above that, and lie in banks. Its density is a sum
// of waves times an exponential, which a ray integrates exactly, so it needs no random numbers and has no
// bias.
#pragma once

#include "renderer/sampling/warp.h"
#include "scene/base/ray.h"
#include "scene/scene.h"

namespace frond {

// The part of a ray that lies in the mist. A flight is a distance from its start.
struct MistSpan {
  double start = 0;
  double length = 0;  // may be infinite
  Ray ray{};
};

inline bool is_uniform(const Mist& mist) { return mist.fade == 0 && !mist.banks; }

// Above this there is no mist, or less than a billionth of it.
inline double ceiling_of(const Mist& mist) { return *mist.top + 21 * mist.fade; }

inline MistSpan span_in(const Mist& mist, const Ray& ray, double t_max) {
  const double depth = ceiling_of(mist) - ray.origin.y;
  const double to_top = depth / ray.direction.y;
  if (depth > 0) return {0, ray.direction.y > 0 ? std::min(to_top, t_max) : t_max, ray};
  return ray.direction.y < 0 && to_top < t_max ? MistSpan{to_top, t_max - to_top, ray} : MistSpan{};
}

// The extinction for each unit of length.
double density_at(const Mist& mist, const Vec3& point);

// The integral of that over a flight.
double uneven_optical_depth(const Mist& mist, const MistSpan& span, double flight);
inline double optical_depth(const Mist& mist, const MistSpan& span, double flight) {
  return is_uniform(mist) ? mist.density * flight : uneven_optical_depth(mist, span, flight);
}

inline float transmittance(const Mist& mist, const MistSpan& span) {
  return span.length > 0 ? std::exp(static_cast<float>(-optical_depth(mist, span, span.length))) : 1;
}

inline float transmittance(const Mist& mist, const Ray& ray, double t_max) {
  return transmittance(mist, span_in(mist, ray, t_max));
}

// How far along the ray light scatters, in proportion to the transmittance. Infinite if it gets through.
double sample_distance(const Mist& mist, const MistSpan& span, float number);

// The pdf of that.
inline double flight_density(const Mist& mist, const MistSpan& span, double flight) {
  const double density = is_uniform(mist) ? mist.density : density_at(mist, span.ray.at(span.start + flight));
  return density * std::exp(-optical_depth(mist, span, flight));
}

// A span as a lamp sees it, for points that are even in that angle (Kulla and Fajardo, "Importance Sampling
// Techniques for Path Tracing in Participating Media").
struct LampView {
  double nearest;  // the flight to the point nearest the lamp
  double miss;     // how near that is
  double first;    // the angles of the span's ends
  double last;

  double angle() const { return last - first; }
  double flight(float number) const {
    return std::max(nearest + miss * std::tan(first + angle() * number), 0.0);
  }
  double density(double flight) const {
    return miss / (angle() * (miss * miss + (flight - nearest) * (flight - nearest)));
  }
};

// None if the angle is too small to sample.
std::optional<LampView> view_from(const Vec3& lamp, const Ray& ray, const MistSpan& span);

struct Collision {
  double distance;
  float weight;  // its mean is one less the span's transmittance
};

// Always within the span. Given a lamp, half of the points are even in its angle.
Collision force_collision(const Mist& mist, const MistSpan& span, const std::optional<LampView>& lamp,
                          float number);

// Henyey and Greenstein's, by the cosine of the angle through which the light turns. It is its own pdf.
inline float phase_function(float anisotropy, float cosine) {
  const float spread = 1 + anisotropy * (anisotropy - 2 * cosine);
  return kInversePi / 4 * (1 - anisotropy * anisotropy) / (spread * std::sqrt(spread));
}

Vec3f sample_phase_function(float anisotropy, const Vec3f& direction, const Vec2f& point);

}  // namespace frond
