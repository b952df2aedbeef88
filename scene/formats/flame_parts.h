// The readers of a flame's elements. Each throws FlameError.
#pragma once

#include <set>
#include <span>

#include "scene/base/limits.h"
#include "scene/formats/loose_xml.h"
#include "scene/fractal/flame/flame.h"

namespace frond {

struct FlameError {
  std::string_view where;  // in the source
  std::string cause;
};

// A flame while it is read.
struct FlameReading {
  Flame& flame;
  bool is_jwildfire = false;        // some attributes then mean something else
  bool carries_z = false;           // for each map's Xform
  std::set<std::string> lacking;    // variations that Frond does not have
  std::string_view first_lacking;   // where in the source
  std::set<std::string> unapplied;  // attributes and elements that may change the picture
};

// flame_values.cpp: the attribute's numbers. There must be `count` of them, unless that is zero.
std::vector<double> flame_numbers(const XmlAttribute& attribute, size_t count);
// Leaves `target` alone if the tag lacks the attribute.
void read_flame_number(const XmlTag& tag, std::string_view name, double& target, double low = -1e15,
                       double high = 1e15);
double flame_number_or(const XmlTag& tag, std::string_view name, double otherwise, double low = -1e15,
                       double high = 1e15);
// Empty if the tag lacks the attribute.
std::string_view flame_word(const XmlTag& tag, std::string_view name);
Color flame_color(const XmlAttribute& attribute);
void enforce_on_flame(const Limit& limit, double amount, std::string_view where);

// flame_view.cpp: the camera, the tone and the post symmetry, from the attributes of <flame>.
void read_flame_view(const XmlTag& head, FlameReading& reading);

// flame_map.cpp. A map belongs to the flame's last layer, whose palette is the one with that number.
FlameMap read_flame_map(const XmlTag& tag, int palette, FlameReading& reading);
std::vector<FlameMap> symmetry_maps(const XmlTag& tag, int palette);

// flame_palette.cpp: from the <color>, <colors> and <palette> among a layer's tags, or from `palette="N"` on
// the first of them.
FlamePalette read_flame_palette(std::span<const XmlTag> tags);

// flame_unapplied.cpp. Call these once all that Frond applies has been read from the tag.
// Notes what is left of a <flame> or a <layer>, unless it is known to change nothing.
void note_unread_settings(const XmlTag& tag, FlameReading& reading);
// The same for the known settings of a map, and marks them as read. What is then left are its variations.
void note_map_settings(const XmlTag& tag, FlameReading& reading);
// Whether the value is empty, zero, or a word such as "OFF".
bool is_switched_off(const XmlAttribute& attribute);

}  // namespace frond
