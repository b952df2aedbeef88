#include <fmt/core.h>

#include <utility>

#include "scene/formats/flame_parts.h"

namespace frond {

namespace {

Affine turn_in_plane(double angle_degrees) { return {rotation({0, 0, 1}, angle_degrees)}; }

void read_jwildfire_camera(const XmlTag& tag, FlameCamera& camera) {
  camera.scale *= flame_number_or(tag, "cam_zoom", 1, 1e-15);
  camera.focus = std::exchange(camera.z, 0);
  read_flame_number(tag, "cam_roll", camera.bank);
}

FlameCamera read_flame_camera(const XmlTag& tag, FlameReading& reading) {
  FlameCamera camera;
  if (const XmlAttribute* size = tag.find("size")) {
    const std::vector<double> sides = flame_numbers(*size, 2);
    camera.width = std::floor(sides[0]);
    camera.height = std::floor(sides[1]);
    if (std::min(sides[0], sides[1]) < 1)
      throw FlameError{size->value, "a side of 'size' must be at least 1"};
  }
  if (const XmlAttribute* center = tag.find("center")) {
    const std::vector<double> place = flame_numbers(*center, 2);
    camera.center = {place[0], place[1]};
  }
  read_flame_number(tag, "scale", camera.scale, 1e-15);
  read_flame_number(tag, "zoom", camera.zoom, -40, 40);
  // Apophysis writes `angle` too, in radians and the other way round.
  camera.rotate = flame_number_or(tag, "rotate", 0 - degrees(flame_number_or(tag, "angle", 0)));
  read_flame_number(tag, "cam_pitch", camera.pitch);
  read_flame_number(tag, "cam_yaw", camera.yaw);
  if (const double distance = flame_number_or(tag, "cam_dist", 0); distance != 0)
    camera.perspective = 1 / distance;
  for (const char* name : {"cam_persp", "cam_perspective"}) read_flame_number(tag, name, camera.perspective);
  read_flame_number(tag, "cam_zpos", camera.z);
  read_flame_number(tag, "cam_dof", camera.blur);
  if (reading.is_jwildfire) read_jwildfire_camera(tag, camera);

  for (int axis = 0; const char* name : {"cam_pos_x", "cam_pos_y", "cam_pos_z"})
    read_flame_number(tag, name, camera.shift[axis++]);
  // Since JWildfire has had a position, its view in space rotates first, and is then shifted and centred.
  // Frond rotates last, so those two are turned back.
  if (tag.find("cam_pos_x") && camera.is_in_space()) {
    const Affine back = turn_in_plane(-camera.rotate);
    const Vec3 center = back({camera.center.x, camera.center.y, 0});
    camera.center = {center.x, center.y};
    camera.shift = back(camera.shift);
  }
  // The shape of the blur matters only if there is one.
  for (const XmlAttribute& attribute : tag.attributes) {
    if (camera.blur == 0 && (attribute.name.starts_with("cam_dof_") || attribute.name == "new_dof"))
      attribute.was_read = true;
  }
  return camera;
}

Color read_flame_background(const XmlTag& tag, FlameReading& reading) {
  // JWildfire writes even a plain background as a gradient between the corners and the centre.
  const bool is_gradient = flame_word(tag, "background_type").starts_with("GRADIENT");
  const XmlAttribute* const given = tag.find("background");
  const XmlAttribute* const corner = tag.find("background_ul");
  const XmlAttribute* const chosen = is_gradient && corner ? corner : given;
  const Color background = chosen ? flame_color(*chosen) : Color(0);
  for (const char* name : {"background_ur", "background_ll", "background_lr", "background_cc"}) {
    if (const XmlAttribute* other = tag.find(name); other && is_gradient && flame_color(*other) != background)
      reading.unapplied.insert(name);
  }
  return background;
}

FlameTone read_flame_tone(const XmlTag& tag, FlameReading& reading) {
  FlameTone tone;
  tone.supersample = static_cast<int>(
      flame_number_or(tag, "supersample", flame_number_or(tag, "oversample", 1, 1, 16), 1, 16));
  read_flame_number(tag, "filter", tone.filter, 0, 16);
  if (reading.is_jwildfire) tone.estimator_radius = 0;  // it does no density estimation
  for (const char* name : {"estimator", "estimator_radius"})
    read_flame_number(tag, name, tone.estimator_radius, 0, 100);
  if (flame_number_or(tag, "enable_de", 1) == 0) tone.estimator_radius = 0;
  enforce_on_flame(limits::kFlameBlur, tone.estimator_radius * tone.supersample, tag.name);
  read_flame_number(tag, "estimator_minimum", tone.estimator_minimum, 0, 100);
  read_flame_number(tag, "estimator_curve", tone.estimator_curve, 0, 100);
  read_flame_number(tag, "brightness", tone.brightness, 0);
  read_flame_number(tag, "gamma", tone.gamma, 0.01, 1000);
  read_flame_number(tag, "gamma_threshold", tone.gamma_threshold, 0);
  read_flame_number(tag, "vibrancy", tone.vibrancy, -100, 100);
  read_flame_number(tag, "highlight_power", tone.highlight_power);
  tone.background = read_flame_background(tag, reading);
  return tone;
}

std::vector<Affine> read_post_symmetry(const XmlTag& tag, FlameReading& reading) {
  constexpr double kMostCopies = 64;  // JWildfire draws no more
  const std::string_view type = flame_word(tag, "post_symmetry_type");
  const double order = std::min(std::floor(flame_number_or(tag, "post_symmetry_order", 3)), kMostCopies);
  const double half_gap = flame_number_or(tag, "post_symmetry_distance", 1.25) / 2;
  const double tilt = flame_number_or(tag, "post_symmetry_rotation", 6);
  const Vec3 center(flame_number_or(tag, "post_symmetry_centre_x", 0),
                    flame_number_or(tag, "post_symmetry_centre_y", 0), 0);
  std::vector<Affine> copies;
  if (type == "POINT") {
    for (int i = 0; i < order; ++i) copies.push_back(turn_in_plane(360 * i / order));
  } else if (type == "X_AXIS" || type == "Y_AXIS") {
    // One half is moved out along the axis and tilted, and the other is its mirror image.
    const Vec3 axis = type == "X_AXIS" ? Vec3(1, 0, 0) : Vec3(0, 1, 0);
    const Affine half = turn_in_plane(-tilt) * translation(axis * half_gap);
    copies = {half, Affine{diagonal(Vec3(1) - axis * 2)} * half};
  } else if (!type.empty() && type != "NONE") {
    reading.unapplied.insert("post_symmetry_type");
  }
  for (Affine& copy : copies) copy = translation(center) * copy * translation(-center);
  return copies;
}

}  // namespace

void read_flame_view(const XmlTag& head, FlameReading& reading) {
  reading.flame.camera = read_flame_camera(head, reading);
  reading.flame.tone = read_flame_tone(head, reading);
  reading.flame.copies = read_post_symmetry(head, reading);
  if (const double times = points_per_sample(reading.flame); times >= 16)
    reading.flame.notes.push_back(
        fmt::format("as a flat picture it takes {:.0f} times the points that its samples suggest, for its {}",
                    times, reading.flame.camera.zoom >= 1 ? "'zoom'" : "layers and post symmetry"));
}

}  // namespace frond
