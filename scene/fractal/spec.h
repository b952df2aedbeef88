// The keys of an object that say how its fractal is drawn. Comments give a key that differs from its member.
#pragma once

#include <cstdint>
#include <memory>
#include <numeric>
#include <optional>
#include <vector>

#include "scene/fractal/solid.h"
#include "scene/mesh/mesh.h"

namespace frond {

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

struct GeometrySpec {
  Method method =
      Method::kDeterministic;          // with `points` and maps that are not affine, the default is kRandom
  std::optional<std::int64_t> points;  // random iteration only
  std::optional<int> cells;            // fixed-point only: the attractor's width. Default: by the pixel
  Shape primitive = Shape::kSphere;
  // From the unit primitive: {center, radius} and {min, max} both fit either primitive.
  std::optional<Affine> generator;
  std::optional<int> depth;      // deterministic only; none is `auto`
  double detail = 1;             // in pixels
  std::optional<Leaves> leaves;  // none: exact with a generator, else whichever suits the code
  std::vector<Solid> condensation;
  Coloring coloring;
  Affine transform;
  std::optional<Scatter> scatter;
  std::shared_ptr<const Mesh> mesh;  // with kMesh; none stands for the attractor's convex hull
  std::vector<HalfSpace> cuts;       // what each plane of `cut` keeps; the normals are unit vectors

  bool is_hull() const { return primitive == Shape::kMesh && !mesh; }
  // Whether the scene chose the solid that the words are applied to.
  bool has_generator() const { return generator || is_hull(); }
  bool operator==(const GeometrySpec&) const = default;
};

// What a material, a sweep or an export asks of a build. No key of a scene sets these.
struct BuildOptions {
  bool beads = false;           // another image of the sweep needs beads, and this one must match it
  bool may_pack = true;         // false where the leaves are to be listed one by one
  bool in_doubles = false;      // no exact sphere may be rounded to floats
  bool large_tiers = false;     // even at a fixed depth
  double tier_children = 4096;  // about how many children a shared node holds

  bool operator==(const BuildOptions&) const = default;
};

}  // namespace frond
