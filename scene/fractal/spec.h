// The keys of an object that say how its fractal is drawn. Comments give a key that differs from its member.
#pragma once

#include <cstdint>
#include <memory>
#include <numeric>
#include <optional>
#include <vector>

#include <span>
#include "scene/base/named_image.h"
#include "scene/fractal/solid.h"
#include "scene/mesh/mesh.h"
#include "scene/terrain/route.h"

namespace frond {

enum class Method { kDeterministic, kRandom, kFixedPoint };
enum class Leaves { kExact, kBeads };

// A group's spheres can be coloured by their size or by the sphere that they are images of, and a flame by
// its index. Each leaf of foliage can take a colour by chance. An escape-time solid has no leaves, only
// orbits.
enum class ColorBy { kAddress, kSize, kSphere, kIndex, kLeaf, kOrbit };

// Which colour of the palette each address takes.
struct Coloring {
  int length = 0;  // by size: the octaves that the entries span; by orbit: how often they repeat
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

// So many colours, evenly spaced from the first stop to the last.
inline std::vector<Color> gradient_through(std::span<const Color> stops, size_t count) {
  std::vector<Color> colors;
  for (size_t i = 0; i < count; ++i) {
    const double at = static_cast<double>(i * (stops.size() - 1)) / static_cast<double>(count - 1);
    const auto low = static_cast<size_t>(at);
    colors.push_back(stops[low] + (stops[std::min(low + 1, stops.size() - 1)] - stops[low]) *
                                      static_cast<float>(at - std::floor(at)));
  }
  return colors;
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
  std::vector<Route> avoid;
  std::optional<NamedImage> density;  // density.image
  std::optional<double> clumps;       // density.clumps: their size

  bool operator==(const Scatter&) const = default;
};

// The most by which each piece departs from its map.
struct Vary {
  double angle = 0;
  double scale = 0;  // as a share of its size
  double drop = 0;   // the chance that it is left out
  std::uint64_t seed = 0;

  bool operator==(const Vary&) const = default;
};

// Both lengths are in the scene's units. The leaf is the spec's `mesh`; without one, the twigs are bare.
struct Foliage {
  double size = 0;
  double twig = 0;  // a piece no longer than this becomes a leaf

  bool operator==(const Foliage&) const = default;
};

struct GeometrySpec {
  Method method =
      Method::kDeterministic;          // with `points` and maps that are not affine, the default is kRandom
  std::optional<std::int64_t> points;  // random iteration only
  std::optional<int> cells;            // fixed-point only: the attractor's width. Default: by the pixel
  Shape primitive = Shape::kSphere;
  // From the unit primitive: {center, radius} and {min, max} both fit either primitive.
  std::optional<Affine> generator;
  double taper = 1;              // of a primitive that is a branch
  std::optional<int> depth;      // deterministic only; none is `auto`
  double detail = 1;             // in pixels
  std::optional<Leaves> leaves;  // none: exact with a generator, else whichever suits the code
  std::vector<Solid> condensation;
  std::vector<std::vector<size_t>> condensation_sets;  // each solid's `of`; empty or missing for all sets
  std::optional<Vary> vary;                            // none if it would change nothing, and no map droops
  std::optional<Foliage> foliage;
  std::optional<Vec3> foot;  // the point that stands on the ground, before the transform
  Coloring coloring;
  Affine transform;
  std::optional<Scatter> scatter;
  std::shared_ptr<const Mesh> mesh;  // with kMesh; none stands for the attractor's convex hull
  std::vector<HalfSpace> cuts;       // what each plane of `cut` keeps; the normals are unit vectors

  // Whether it is built from a Growth, and not from its maps as they are.
  bool is_grown() const { return vary || foliage; }
  bool is_hull() const { return primitive == Shape::kMesh && !mesh; }
  // Whether the scene chose the solid that the words are applied to.
  bool has_generator() const { return generator || is_hull(); }
  bool operator==(const GeometrySpec&) const = default;
};

// What a material, a sweep or an export asks of a build. No key of a scene sets these.
struct BuildOptions {
  bool beads = false;    // another image of the sweep needs beads, and this one must match it
  bool dithers = false;  // its size in the picture changes through an animation, so new detail must fade in
  bool may_pack = true;  // false where the leaves are to be listed one by one
  bool in_doubles = false;      // no exact sphere may be rounded to floats
  bool large_tiers = false;     // even at a fixed depth
  double tier_children = 4096;  // about how many children a shared node holds

  bool operator==(const BuildOptions&) const = default;
};

}  // namespace frond
