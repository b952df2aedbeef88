// A fractal flame, as its file gives it. Here y points down, and colours are as displayed, from 0 to 1.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "scene/base/srgb.h"
#include "scene/fractal/maps/lift.h"
#include "scene/fractal/maps/xform.h"

namespace frond {

inline constexpr size_t kFlameShades = 256;
using FlamePalette = std::array<Color, kFlameShades>;

struct FlameMap {
  Xform xform;
  double weight = 0;
  double color = 0;  // the index into the palette that it pulls a point's towards
  double color_speed = 0.5;
  double opacity = 1;
  std::vector<double> chaos;  // factors on the weights of the maps that follow it; those left out are 1
  std::optional<Lift> lift;

  bool operator==(const FlameMap&) const = default;
};

struct FlameCamera {
  double width = 100;  // in pixels
  double height = 100;
  Vec2 center{0};
  double scale = 50;  // pixels to a unit, before the zoom
  double zoom = 0;    // in octaves
  double rotate = 0;  // in degrees

  // Those of Apophysis. The angles are in radians.
  double pitch = 0;
  double yaw = 0;
  double perspective = 0;
  double z = 0;
  double blur = 0;  // depth of field

  bool operator==(const FlameCamera&) const = default;
};

// From the counts of points to colours.
struct FlameTone {
  int supersample = 1;
  double filter = 0.5;  // the radius of the Gaussian, in pixels
  double estimator_radius = 9;
  double estimator_minimum = 0;
  double estimator_curve = 0.4;
  double brightness = 4;
  double gamma = 4;
  double gamma_threshold = 0.01;
  double vibrancy = 1;
  double highlight_power = -1;
  Color background{0};

  bool operator==(const FlameTone&) const = default;
};

struct Flame {
  std::string name;
  std::vector<FlameMap> maps;  // with those of its symmetry
  std::optional<FlameMap> final_map;
  FlamePalette palette;
  bool blends_palette = false;
  bool has_depth = false;  // it comes from a program that knows z
  double quality = 1;      // points for each pixel
  FlameCamera camera;
  FlameTone tone;
  std::vector<std::string> notes;  // what the file asks for that is not done

  bool operator==(const Flame&) const = default;
};

inline std::vector<Color> linear_palette(const Flame& flame) {
  std::vector<Color> palette;
  for (const Color& c : flame.palette)
    palette.emplace_back(linear_from_srgb(c.x), linear_from_srgb(c.y), linear_from_srgb(c.z));
  return palette;
}

}  // namespace frond
