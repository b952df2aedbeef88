#include "renderer/lights/daylight.h"

#include <cmath>

namespace frond {
namespace {

// In kilometres. The coefficients are Bruneton's, at 680, 550 and 440 nm.
constexpr double kEarth = 6360;
constexpr double kTopOfAir = 6440;
constexpr Vec3 kObserver(0, kEarth + 0.2, 0);
constexpr Vec3 kRayleigh(5.802e-3, 13.558e-3, 33.1e-3);
constexpr Vec3 kOzone(0.65e-3, 1.881e-3, 0.085e-3);
constexpr double kMie = 4e-3;
constexpr double kMieAlbedo = 0.9;
constexpr float kMieAnisotropy = 0.76f;

constexpr int kElevations = 40;
constexpr int kAzimuths = 16;

struct Air {
  double rayleigh;  // densities
  double mie;
  Vec3 extinction;
};

Air air_at(const Daylight& daylight, const Vec3& place) {
  const double height = std::max(place.length() - kEarth, 0.0);
  const double rayleigh = std::exp(-height / 8);
  const double mie = daylight.haze * std::exp(-height / 1.2);
  const double ozone = std::max(0.0, 1 - std::abs(height - 25) / 15);
  return {rayleigh, mie, kRayleigh * rayleigh + kOzone * ozone + Vec3(kMie / kMieAlbedo * mie)};
}

// Calls `visit(place, length)` for the steps up to the top of the air. They grow as the air thins.
template <class Visit>
void march_through_air(const Vec3& from, const Vec3& direction, int steps, Visit visit) {
  const double rise = from.dot(direction);
  const double whole = std::sqrt(std::max(rise * rise + kTopOfAir * kTopOfAir - from.length2(), 0.0)) - rise;
  for (int step = 0; step < steps; ++step) {
    const double middle = (step + 0.5) / steps;
    visit(from + direction * (whole * middle * middle), whole * 2 * middle / steps);
  }
}

Vec3 fading_by(const Vec3& depth) { return {std::exp(-depth.x), std::exp(-depth.y), std::exp(-depth.z)}; }

Vec3 sunlight_at(const Daylight& daylight, const Vec3& place, const Vec3& to_sun) {
  if (place.dot(to_sun) < 0 && place.cross(to_sun).length() < kEarth) return Vec3(0);
  Vec3 depth(0);
  march_through_air(place, to_sun, 16, [&](const Vec3& at, double length) {
    depth += air_at(daylight, at).extinction * length;
  });
  return fading_by(depth);
}

}  // namespace

Color transmittance_of_air(const Daylight& daylight, const Vec3& direction) {
  return Color(sunlight_at(daylight, kObserver, direction));
}

DaylightSky::DaylightSky(const Daylight& daylight, const Vec3& to_sun, const Color& power) : to_sun_(to_sun) {
  const Vec3 sun(std::hypot(to_sun.x, to_sun.z), to_sun.y, 0);
  const Vec3 irradiance = Vec3(power) * kPi;
  for (int i = 0; i < kElevations * kAzimuths; ++i) {
    const int ring = i / kAzimuths;
    const double up = std::pow(ring / (kElevations - 1.0), 2);
    const double along = 1 - 2 * (i % kAzimuths) / (kAzimuths - 1.0);
    const double level = std::sqrt(1 - up * up);
    Vec3 depth(0), rayleigh(0), mie(0);
    march_through_air(kObserver, {level * along, up, level * std::sqrt(1 - along * along)}, 32,
                      [&](const Vec3& at, double length) {
                        const Air air = air_at(daylight, at);
                        const Vec3 light =
                            fading_by(depth + air.extinction * (length / 2)) * sunlight_at(daylight, at, sun);
                        depth += air.extinction * length;
                        rayleigh += light * (air.rayleigh * length);
                        mie += light * (air.mie * length);
                      });
    table_.push_back({Color(irradiance * kRayleigh * rayleigh), Color(irradiance * kMie * mie)});
  }
}

Color DaylightSky::radiance(const Vec3f& direction) const {
  const float flat = std::sqrt((1 - direction.y * direction.y) * (1 - to_sun_.y * to_sun_.y));
  const float across = direction.x * to_sun_.x + direction.z * to_sun_.z;
  const float along = flat > 1e-6f ? std::clamp(across / flat, -1.0f, 1.0f) : 0;
  const float up = std::clamp(direction.y, 0.0f, 1.0f);
  const float cosine =
      along * std::sqrt((1 - up * up) * std::max(0.0f, 1 - to_sun_.y * to_sun_.y)) + up * to_sun_.y;

  // Rayleigh's phase function, and Cornette and Shanks'.
  constexpr float kSquare = kMieAnisotropy * kMieAnisotropy;
  const float rayleigh = static_cast<float>(3 / (16 * kPi)) * (1 + cosine * cosine);
  const float spread = 1 + kSquare - 2 * kMieAnisotropy * cosine;
  const float mie = rayleigh * 2 * (1 - kSquare) / ((2 + kSquare) * spread * std::sqrt(spread));

  const float y = std::min(std::sqrt(up) * (kElevations - 1), kElevations - 1.001f);
  const float x = std::min((1 - along) / 2 * (kAzimuths - 1), kAzimuths - 1.001f);
  const auto ring = static_cast<size_t>(y);
  const auto sector = static_cast<size_t>(x);
  Color sum(0);
  for (size_t i = 0; i < 4; ++i) {
    const Scattering& corner = table_[(ring + i / 2) * kAzimuths + sector + i % 2];
    const auto share = [](float at, size_t index) { return 1 - std::abs(at - static_cast<float>(index)); };
    sum +=
        (corner.rayleigh * rayleigh + corner.mie * mie) * (share(y, ring + i / 2) * share(x, sector + i % 2));
  }
  return sum;
}

}  // namespace frond
