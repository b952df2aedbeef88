// The readers of a flame's elements. Each throws FlameError.
#pragma once

#include <set>

#include "scene/formats/loose_xml.h"
#include "scene/fractal/flame/flame.h"

namespace frond {

struct FlameError {
  std::string_view where;  // in the source
  std::string cause;
};

// flame_values.cpp. With a `count` of zero, any number of them will do.
std::vector<double> flame_numbers(const XmlAttribute& attribute, size_t count);
// Leaves `target` alone if the tag lacks the attribute.
void read_flame_number(const XmlTag& tag, std::string_view name, double& target, double low = -1e15,
                       double high = 1e15);

// flame_map.cpp. Adds the names of the variations that Frond lacks.
FlameMap read_flame_map(const XmlTag& tag, Flame& flame, std::set<std::string>& lacking);
std::vector<FlameMap> symmetry_maps(const XmlTag& tag);

// flame_palette.cpp: from <color>, <colors> or <palette>, and from `palette="N"`, which needs flam3's file of
// them.
void read_flame_colors(const XmlTag& tag, FlamePalette& palette);
FlamePalette numbered_palette(const XmlTag& flame);

}  // namespace frond
