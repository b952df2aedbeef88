#include <cmath>

#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

// The sine of the least angle that tells two directions apart.
constexpr double kLeastSine = 1e-9;

Aovs read_aovs(const Node& node) {
  Aovs aovs;
  for (const Node* item : one_or_list(node, limits::kValues)) {
    const size_t layer = read_choice(*item, {"albedo", "normal", "depth"});
    (layer == 0 ? aovs.albedo : layer == 1 ? aovs.normal : aovs.depth) = true;
  }
  return aovs;
}

std::optional<double> read_positive_or_none(const Node& node) {
  if (is_switched_off(node)) return std::nullopt;
  return read_positive(node);
}

double read_fov(const Node& node) {
  const double fov = read_positive(node);
  if (fov >= 180) expected(node, "an angle under 180 degrees");
  return fov;
}

Vec3 read_oblique_angles(const Node& node) {
  const Vec3 angles = read_vec3(node);
  const auto is_parallel = [&](double other) {
    return std::abs(std::sin(radians(other - angles.x))) < kLeastSine;
  };
  if (is_parallel(angles.y) && is_parallel(angles.z)) {
    throw InputError(node.place,
                     "these angles put all three axes on one line, so the picture would have no area");
  }
  return angles;
}

void read_viewpoint(Fields& fields, CameraSettings& camera) {
  fields.read("position", camera.position, read_vec3);
  fields.read("up", camera.up, read_direction);
  if (camera.position) {
    for (const char* key : {"azimuth", "elevation"}) fields.refuse(key, "beside 'position'");
  }
  fields.read("orbit", camera.orbit, read_number);
  fields.read("azimuth", camera.azimuth, read_number);
  fields.read("elevation", camera.elevation, [](const Node& node) { return read_between(node, -90, 90); });

  std::optional<Vec3> back;
  if (camera.position && camera.look_at) back = *camera.position - *camera.look_at;
  if (camera.up && camera.azimuth && camera.elevation)
    back = direction_at(camera.azimuth.value_or(0), *camera.elevation);
  if (!back) return;
  const Place& place = fields.need(camera.position ? "position" : "elevation").place;
  if (back->length() < kLeastSize) throw InputError(place, "the camera's 'position' is on its own 'look_at'");
  if (back->normalized().cross(camera.up.value_or(Vec3(0, 1, 0)).normalized()).length() >= kLeastSine) return;
  if (camera.up)
    throw InputError(fields.need("up").place, "the camera looks along 'up'; choose another 'up'");
  throw InputError(place,
                   "the camera looks along the default 'up', [0, 1, 0]; set 'up', such as to [0, 0, -1]");
}

}  // namespace

ImageSettings read_image(const Node& node) {
  Fields fields(node, "'image'",
                {"width", "height", "samples", "bounces", "shading", "filter", "seed", "exposure", "tonemap",
                 "noise", "clamp", "layers", "denoise", "caustics", "transparent_glass"});
  ImageSettings image;
  const auto read_side = [](const Node& side) { return read_count(side, 1, limits::kSide); };
  fields.read("width", image.width, read_side);
  fields.read("height", image.height, read_side);
  const Node* const height = fields.take("height");
  enforce(limits::kPixels, static_cast<double>(image.width) * image.height, (height ? *height : node).place);
  fields.read("samples", image.samples, [](const Node& n) { return read_count(n, 1, limits::kSamples); });
  fields.read("bounces", image.bounces, [](const Node& n) { return read_count(n, 0, limits::kBounces); });
  image.has_bounces = fields.has("bounces");
  fields.read("shading", image.shading, [](const Node& n) { return read_choice(n, {"path", "classic"}); });
  fields.read("filter", image.filter,
              [](const Node& n) { return read_choice(n, {"gaussian", "box", "none"}); });
  fields.read("seed", image.seed, read_seed);
  fields.read("exposure", image.exposure, [](const Node& n) { return read_between(n, -64, 64); });
  fields.read("tonemap", image.tonemap, [](const Node& n) { return read_choice(n, {"soft", "none"}); });
  fields.read("noise", image.noise, read_positive_or_none);
  fields.read("clamp", image.clamp, read_positive_or_none);
  fields.read("layers", image.aovs, read_aovs);
  fields.read("denoise", image.denoise, read_flag);
  fields.read("caustics", image.caustics,
              [](const Node& n) { return read_flag(n) ? Caustics::kTraced : Caustics::kOff; });
  image.has_caustics = fields.has("caustics");
  fields.read("transparent_glass", image.transparent_glass, read_flag);
  return image;
}

CameraSettings read_camera(const Node& node) {
  Fields fields(node, "'camera'",
                {"position", "look_at", "up", "type", "fov", "height", "angles", "azimuth", "elevation",
                 "aperture", "focus", "orbit"});
  CameraSettings camera{.place = node.place};
  fields.read("type", camera.projection,
              [](const Node& n) { return read_choice(n, {"perspective", "orthographic", "oblique"}); });
  fields.read("look_at", camera.look_at, read_vec3);
  switch (camera.projection) {
    case Projection::kPerspective:
      read_viewpoint(fields, camera);
      fields.read("fov", camera.fov, read_fov);
      fields.read("aperture", camera.aperture, read_non_negative);
      if (!fields.has("aperture")) fields.refuse("focus", "without 'aperture'");
      fields.read("focus", camera.focus, read_positive);
      fields.refuse_unread("on a perspective camera; set 'type'");
      break;
    case Projection::kOrthographic:
      read_viewpoint(fields, camera);
      fields.read("height", camera.height, read_positive);
      fields.refuse_unread("on an orthographic camera");
      break;
    case Projection::kOblique:
      fields.read("angles", camera.angles, read_oblique_angles);
      fields.read("position", camera.position, read_vec3);
      fields.read("height", camera.height, read_positive);
      fields.refuse_unread("on an oblique camera");
      break;
  }
  return camera;
}

}  // namespace frond::yaml
