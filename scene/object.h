// One entry of a scene's `objects`. Comments give the key where it differs from the member's name.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include <numeric>
#include "scene/base/error.h"
#include "scene/fractal/ifs/code.h"
#include "scene/material.h"
#include "scene/mesh/mesh.h"

namespace frond {

enum class Shape : std::uint8_t {
  kSphere,  // of radius 1 about the origin
  kCube,    // [-1, 1]^3
  kBranch,  // about the z-axis from z = -1, radius 1, to z = 1, radius `taper`
  kMesh,    // the model's, within the cube
};

struct Solid {
  Shape shape = Shape::kSphere;
  Affine frame;      // from the unit shape
  double taper = 1;  // 0 to 1

  bool operator==(const Solid&) const = default;
};

// The ends must differ, and one radius must be positive.
inline Solid branch(const Vec3& from, const Vec3& to, double from_radius, double to_radius) {
  if (from_radius < to_radius) return branch(to, from, to_radius, from_radius);
  const Vec3 size(from_radius, from_radius, (to - from).length() / 2);
  return {Shape::kBranch,
          {frame_about((to - from).normalized()) * diagonal(size), (from + to) / 2},
          to_radius / from_radius};
}

enum class Method { kDeterministic, kRandom, kFixedPoint };
enum class Leaves { kExact, kBeads };

// A group's spheres can be coloured by their size or by the sphere that they are images of, and a flame by
// its index.
enum class ColorBy { kAddress, kSize, kSphere, kIndex };

// Which colour of the palette each address takes.
struct Coloring {
  int length = 0;  // by size: the octaves that the entries span
  // One for each word of that length, read as a base-N number with the outermost letter highest.
  std::vector<std::uint16_t> entries{0};
  ColorBy by = ColorBy::kAddress;

  bool operator==(const Coloring&) const = default;
};

// It runs once through a palette of that many colours.
inline Coloring gradient_coloring(ColorBy by, size_t colors) {
  Coloring coloring{by == ColorBy::kSize ? 6 : 0, std::vector<std::uint16_t>(colors), by};
  std::iota(coloring.entries.begin(), coloring.entries.end(), std::uint16_t{0});
  return coloring;
}

struct Disc {
  Vec2 center{0};  // [x, z]
  double radius = 0;

  bool operator==(const Disc&) const = default;
};

struct Scatter {
  std::int64_t count = 0;
  Vec2 min{0};  // region.min: [x, z]
  Vec2 max{0};  // region.max
  std::uint64_t seed = 0;
  Vec2 scale{1};       // [low, high], or one number
  double spacing = 0;  // the least distance between feet, also from the copies of earlier objects
  double tint = 0.15;  // 0 to 1: how far the colour of a copy may drift
  std::optional<Disc> clearing;
  double max_slope = 90;
  std::optional<Vec2> heights;  // [low, high]: of the land that copies stand on. Default: above the water

  bool operator==(const Scatter&) const = default;
};

// All that decides an object's geometry, given a view.
struct GeometrySpec {
  Code code;                               // `ifs`, with `blend` and `lift` applied
  Method method = Method::kDeterministic;  // for a Julia set with `points`, the default is kRandom
  std::optional<std::int64_t> points;      // random iteration only
  std::optional<int> cells;                // fixed-point only: the attractor's width. Default: by the pixel
  Shape primitive = Shape::kSphere;
  // From the unit primitive: {center, radius} and {min, max} both fit either primitive.
  std::optional<Affine> generator;
  std::optional<int> depth;      // deterministic only; none is `auto`
  double detail = 1;             // in pixels
  std::optional<Leaves> leaves;  // none: exact with a generator, else whichever suits the code
  bool stored_beads = false;     // no key: a sweep sets it, where another of its images needs beads
  bool may_pack = true;          // no key: false where every bead must be a leaf of the graph, as for glass
  bool in_doubles = false;       // no key: no exact sphere may be stored in floats, as for a list of them
  std::optional<double> pixel;   // no key: it is built for this size of pixel, whatever the camera
  double tier_children = 4096;   // no key: about how many a node holds
  std::vector<Solid> condensation;
  Coloring coloring;
  Affine transform;
  std::optional<Scatter> scatter;
  std::shared_ptr<const Mesh> mesh;  // with kMesh; none stands for the attractor's convex hull
  std::vector<HalfSpace> cuts;       // what each plane of `cut` keeps; the normals are unit vectors

  bool operator==(const GeometrySpec&) const = default;
};

struct Object {
  GeometrySpec spec;
  Material material;           // of the leaves; its colour comes from the palette
  std::vector<Color> palette;  // `material.color`: one entry for a plain colour, none if it was not given
  std::vector<Color>
      emissions;  // one for each entry of the palette, if `material.emission` follows the address
  std::vector<Material> condensation_materials;  // one for each solid
  Place place;
};

inline bool glows(const Object& object) {
  const auto emits = [](const Material& material) { return material.emission != Color(0); };
  return emits(object.material) || !object.emissions.empty() ||
         std::ranges::any_of(object.condensation_materials, emits);
}

}  // namespace frond
