#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

Color read_power(Fields& fields) {
  Color color(1);
  float intensity = 1;
  fields.read("color", color, read_color);
  fields.read("intensity", intensity, read_non_negative);
  return color * intensity;
}

Vec3 read_attenuation(const Node& node) {
  const Vec3 terms = read_vec3(node);
  for (const NodePtr& term : node.items) read_non_negative(*term);
  if (max_component(terms) < kLeastSize) throw InputError(node.place, "'attenuation' cannot be all zeros");
  return terms;
}

PointLight read_point_light(Fields& fields) {
  PointLight light{.position = read_vec3(fields.need("position")), .power = read_power(fields)};
  fields.read("attenuation", light.attenuation, read_attenuation);
  fields.read("radius", light.radius, read_non_negative);
  fields.read("orbit", light.orbit, read_number);
  if (!fields.has("radius")) fields.refuse("visible", "without 'radius'");
  fields.read("visible", light.visible, read_flag);
  fields.refuse_unread("on a point light");
  return light;
}

AmbientLight read_ambient_light(Fields& fields) {
  const AmbientLight light{read_power(fields)};
  fields.refuse_unread("on an ambient light");
  return light;
}

SunLight read_sun(Fields& fields) {
  SunLight sun{.power = read_power(fields)};
  if (const Node* direction = fields.take("direction")) {
    for (const char* key : {"azimuth", "elevation"}) fields.refuse(key, "beside 'direction'");
    sun.direction = read_direction(*direction).normalized();
  } else {
    double azimuth = 0;
    double elevation = 45;
    fields.read("azimuth", azimuth, read_number);
    fields.read("elevation", elevation, [](const Node& node) { return read_between(node, -90, 90); });
    sun.direction = direction_at(azimuth, elevation);
  }
  fields.read("size", sun.size, [](const Node& node) { return read_between(node, 0, 90); });
  fields.read("orbit", sun.orbit, read_number);
  fields.refuse_unread("on a sun");
  return sun;
}

LightSettings read_light(const Node& node) {
  Fields fields(node, "a light",
                {"type", "color", "intensity", "position", "attenuation", "radius", "orbit", "direction",
                 "azimuth", "elevation", "size", "visible"});
  switch (read_choice(fields.need("type"), {"point", "ambient", "sun"})) {
    case 0:
      return read_point_light(fields);
    case 1:
      return read_ambient_light(fields);
    default:
      return read_sun(fields);
  }
}

}  // namespace

std::vector<LightSettings> read_lights(const Node& node) {
  std::vector<LightSettings> lights;
  for (const NodePtr& item : read_list(node, "a list of lights", limits::kLights))
    lights.push_back(read_light(*item));
  return lights;
}

}  // namespace frond::yaml
