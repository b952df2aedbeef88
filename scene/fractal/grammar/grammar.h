// What L-systems and EisenScript have in common. Both are recursive instancing (Gervautz and Traxler,
// "Representation and realistic rendering of natural phenomena with cyclic CSG graphs"): a rule that is
// applied in the same state gives the same solids, so it is worked out once.
#pragma once

#include <bit>
#include <functional>

#include "scene/fractal/grammar/assembly.h"
#include "scene/fractal/source.h"

namespace frond {

struct Grammar {
  Code code;  // only its name, and whether it is flat
  std::uint64_t seed = 0;
  std::optional<Vary> vary;
  size_t copies = 1;                 // of a scatter
  std::shared_ptr<const Mesh> mesh;  // of its solids that are kMesh
  std::vector<std::string> notes;    // on what could not be honoured
  MemoryBudget memory;

  bool operator==(const Grammar&) const = default;
};

// A grammar, worked out.
struct Derivation {
  Assembly assembly;  // compacted
  int depth = 0;
  double width = 0;  // of an L-system's lines
  // A solid's material counts these first, and then the colours of the palette.
  size_t own_materials = 0;
  std::vector<Color> palette;
  std::string summary;
  std::vector<std::string> notes;

  double solids() const { return assembly.parts[assembly.roots[0]].solids; }
};

LeafSource source_of(const Grammar& grammar, const GeometrySpec& spec, Method method);
std::optional<double> dimension_of(const Grammar& grammar, const Attractor& attractor);
std::vector<Point> sample_points(const Grammar& grammar, const Attractor& attractor, size_t count,
                                 std::uint32_t addresses);

// The rest are helpers for lsystem/ and eisenscript/.

// A hash of the state in which a rule is met. Numbers that differ only by rounding give the same hash.
struct Fingerprint {
  std::uint64_t value = 0;

  void add(std::uint64_t whole) { value = mix(value, whole); }
  // Rounded to about eleven significant digits.
  void add_size(double size) { add((std::bit_cast<std::uint64_t>(size + 0.0) + (1 << 15)) >> 16); }
  // Rounded to about nine decimal places.
  void add_place(double place) { add_size(std::round(place * 0x1p30)); }
  // Its norm, and its entries over that, each to nine decimal places.
  void add(const Mat3& m);
};

// Marks every node that has a path to a marked one. `callers` lists, for each node, those that lead to it.
std::vector<bool> spread_to_callers(const std::vector<std::vector<std::uint32_t>>& callers,
                                    std::vector<bool> marked);

// The turn and the scaling that `vary` gives a piece, about the origin. Nothing if it is dropped.
std::optional<Mat3> variation_of(const Grammar& grammar, std::uint64_t key);

// Adds a root for each copy, for as long as there is room. `add_root` takes the copy's key.
void add_copies(size_t copies, std::uint64_t seed, const Effort& effort, Assembly& assembly,
                const std::function<PartId(std::uint64_t)>& add_root);

// Compacts the assembly. Throws TooDeep if it could not be traced.
Assembly traceable(const Assembly& assembly);

// If it is too deep, throws an InputError with no place, which names the greatest value of `key` that fits.
Derivation derive_or_refuse(int depth, std::string_view key, const std::function<Derivation(int)>& derive);

Attractor attractor_of(const Grammar& grammar, Derivation derivation);

}  // namespace frond
