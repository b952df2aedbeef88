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

// Whether the light has any use for random numbers: a point, and a third number.
bool needs_point(const Light& light);
inline bool needs_choice(const Light& light) { return std::holds_alternative<AreaLight>(light); }

// The light that arrives at a place along one direction, if nothing is in the way.
LightSample sample_li(const Light& light, const Aggregate& aggregate, const Receiver& receiver,
                      const Vec2f& point, float choice);

struct LightSamples {
  Lanes3<double> direction;
  Lanes<double> distance;
  Lanes<float> weight;  // of `power`
  Lanes<float> pdf;
  Color power;

  LightSample operator[](size_t lane) const {
    return {direction.get(lane), distance[lane], power * weight[lane], pdf[lane]};
  }
};

// The same for a place in every lane, if the light is a sun or a point light with no radius.
bool sample_li(const Light& light, const Lanes3<double>& places, const UnitPoints& points,
               LightSamples& samples);

struct LightEval {
  Color radiance{0};
  float pdf = 0;  // with which sample_li picks this direction
};

// What a ray meets of the light before t_max. An area light is geometry, so rays find it as a hit instead.
LightEval emitted_radiance(const Light& light, const Ray& ray, double t_max);

struct LightBounds {
  Ball ball;
  double power = 0;  // in luminance
  Vec3 attenuation{0, 0, 1};
};

// Nothing for a light at infinity.
std::optional<LightBounds> bounds_of(const Light& light);

// Nothing unless it is a point light or a sun.
std::optional<Cone> cone_of(const Light& light, const Vec3& place);

}  // namespace frond
