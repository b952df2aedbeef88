// An escape-time solid, such as the Mandelbulb. It has no leaves: rays find it by estimating their distance.
#pragma once

#include "scene/fractal/marching/march.h"
#include "scene/fractal/source.h"

namespace frond {

struct EscapeSet {
  Code code;  // only its name
  EscapeRule rule;

  bool operator==(const EscapeSet&) const = default;
};

// What `analyse` finds.
struct EscapeExtent {
  Box bounds;
  Vec2 traps;  // the range that the palette runs through: most of the surface lies in it
};

// The colours that `by: orbit` has between the ends of its palette.
inline constexpr size_t kOrbitShades = 256;

// The solid that is drawn, and its colours.
struct ColoredSolid : EscapeSolid {
  Vec2 traps;                         // the range of one run through the materials
  std::vector<MaterialId> materials;  // past the ends of that range, they run back again

  MaterialId material_at(double trap) const;
};

Traits traits_of(const EscapeSet& set);
Attractor analyse(const EscapeSet& set);
LeafSource source_of(const EscapeSet& set, const GeometrySpec& spec, Method method);
std::optional<double> dimension_of(const EscapeSet& set, const Attractor& attractor);

// Of its outer surface.
std::vector<Point> sample_points(const EscapeSet& set, const Attractor& attractor, size_t count,
                                 std::uint32_t addresses);

// As finely as the requirements ask. The survey must be of an EscapeSet.
ColoredSolid solid_for(const Survey& survey, const LodRequirements& lod);

}  // namespace frond
