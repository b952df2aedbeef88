// A fractal flame, as its file gives it. Here y points down, and colours are as displayed, from 0 to 1.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "scene/base/srgb.h"
#include "scene/fractal/maps/map.h"

namespace frond {

inline constexpr size_t kFlameShades = 256;
// What a point adds to its pixel: red, green and blue, and how much it counts.
using FlameColor = Imath::V4f;
using FlamePalette = std::vector<FlameColor>;  // kFlameShades colours, or a single one

struct FlameMap {
  Xform xform;
  double weight = 0;
  double color = 0;  // each point has a place in the palette, from 0 to 1; the map moves it towards this one
  double color_speed = 0.5;
  double opacity = 1;
  std::vector<double> chaos;  // factors on the weights of the maps that follow it; those left out are 1
  std::optional<Lift> lift;
  size_t layer = 0;
  // The map switches a point to this palette, with this chance. A target colour is a palette of one colour,
  // and the chance blends it in on average.
  int palette = 0;
  double palette_chance = 1;

  bool operator==(const FlameMap&) const = default;
};

// A flame within the flame: a point never leaves its layer's maps, and all the layers add to one picture.
struct FlameLayer {
  size_t first_map = 0;              // its maps' `chaos` counts from here
  std::vector<FlameMap> final_maps;  // applied in turn to what is drawn, and not fed back

  bool operator==(const FlameLayer&) const = default;
};

struct FlameCamera {
  double width = 100;  // in pixels
  double height = 100;
  Vec2 center{0};
  double scale = 50;  // pixels to a unit, before the zoom
  double zoom = 0;    // in octaves
  double rotate = 0;  // in degrees

  // The view in space, as Apophysis and JWildfire have it. The angles are in radians.
  double pitch = 0;
  double yaw = 0;
  double bank = 0;
  double perspective = 0;
  double z = 0;     // the height that the camera turns about
  Vec3 shift{0};    // added after turning
  double blur = 0;  // depth of field
  // JWildfire's camera has this. It blurs only what lies beyond this depth, and hides what is behind it.
  std::optional<double> focus;

  bool is_in_space() const {
    return pitch != 0 || yaw != 0 || bank != 0 || perspective != 0 || blur != 0 || shift != Vec3(0);
  }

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
  std::vector<FlameMap> maps;  // of all the layers, and those that <symmetry> adds
  std::vector<FlameLayer> layers;
  std::vector<Affine> copies;  // post symmetry: the flame is drawn under each of these; if none, as it is
  std::vector<FlamePalette> palettes;
  bool blends_palette = false;
  bool has_depth = false;  // it comes from a program that knows z
  double quality = 1;      // samples for each pixel
  FlameCamera camera;
  FlameTone tone;
  std::vector<std::string> notes;  // what the file asks for that is not done

  bool operator==(const Flame&) const = default;
};

// Each layer, and each copy of it, is as dense as a whole flame would be.
inline size_t layers_and_copies(const Flame& flame) {
  return flame.layers.size() * std::max<size_t>(flame.copies.size(), 1);
}

// As in flam3, a zoom adds the points that it pushes out of the picture.
inline double points_per_sample(const Flame& flame) {
  return std::exp2(2 * flame.camera.zoom) * static_cast<double>(layers_and_copies(flame));
}

// The entry for a place from 0 to 1, in a palette of that many.
inline size_t shade_of(double color, size_t shades) {
  return static_cast<size_t>(
      std::clamp(color * static_cast<double>(shades), 0.0, static_cast<double>(shades - 1)));
}

// The kFlameShades colours of a flame that is an object. Its palettes share them equally.
inline std::vector<Color> linear_palette(const Flame& flame) {
  const size_t each = kFlameShades / flame.palettes.size();
  std::vector<Color> colors(kFlameShades, Color(0));
  for (size_t i = 0; i < each * flame.palettes.size(); ++i) {
    const FlamePalette& palette = flame.palettes[i / each];
    const FlameColor& c = palette[(2 * (i % each) + 1) * palette.size() / (2 * each)];
    for (int k = 0; k < 3 && c.w > 0; ++k) colors[i][k] = linear_from_srgb(std::min(c[k] / c.w, 1.0f));
  }
  return colors;
}

}  // namespace frond
