// Every light that can be sampled, behind one interface.
#pragma once

#include <variant>

#include "renderer/lights/area_light.h"
#include "renderer/lights/cone.h"
#include "renderer/lights/environment_map.h"

namespace frond {

struct ImageLight {
  std::shared_ptr<const EnvironmentMap> map;
};

using Light = std::variant<SphereLight, DistantLight, ImageLight, AreaLight>;

// A scene's point lights and suns, with their orbits applied. Its defaults must have been chosen.
std::vector<Light> lights_of(const Scene& scene);

// Whether the light has a size, and so any use for random numbers.
bool needs_point(const Light& light);

// A point light for each lane.
struct SphereLights {
  Lanes3<double> center{};
  Lanes<double> radius{};
  Lanes3<float> power{};
  Lanes3<double> attenuation{};

  SphereLight operator[](size_t lane) const {
    return {center.get(lane), radius[lane], power.get(lane), attenuation.get(lane)};
  }
  void set(size_t lane, const SphereLight& lamp) {
    center.set(lane, lamp.center);
    radius[lane] = lamp.radius;
    power.set(lane, lamp.power);
    attenuation.set(lane, lamp.attenuation);
  }
};

// The light that arrives along one direction, if nothing is in the way. Unless `sized`, no lamp has a radius.
void sample_li(const SphereLights& lamps, bool sized, const Lanes3<double>& places, const UnitPoints& points,
               LightSamples& samples);
void sample_li(const SphereLight& lamp, const Lanes3<double>& places, const UnitPoints& points,
               LightSamples& samples);
void sample_li(const DistantLight& sun, const UnitPoints& points, LightSamples& samples);
LightSample sample_li(const ImageLight& light, const Vec2f& point);

// Nothing for a light at infinity.
std::optional<LightBounds> bounds_of(const Light& light);

inline bool is_sun_or_lamp(const Light& light) {
  return std::holds_alternative<DistantLight>(light) || std::holds_alternative<SphereLight>(light);
}

// Nothing unless it is a sun or a lamp.
std::optional<Cone> cone_of(const Light& light, const Vec3& place);

}  // namespace frond
