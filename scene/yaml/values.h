// Numbers, vectors, colours and words from nodes. Each read_ function throws InputError for anything else.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "scene/base/geometry.h"
#include "scene/base/limits.h"
#include "scene/yaml/document.h"

namespace frond::yaml {

// Sizes under this would vanish in the arithmetic.
inline constexpr double kLeastSize = 1e-15;

// "expected WHAT, found ..."
[[noreturn]] void expected(const Node& node, std::string_view what, std::string_view advice = {});

double read_number(const Node& node);
double read_positive(const Node& node);
double read_non_negative(const Node& node);
double read_between(const Node& node, double low, double high);
double read_fraction(const Node& node);  // 0 to 1
std::int64_t read_count(const Node& node, std::int64_t least, const Limit& limit);
std::uint64_t read_seed(const Node& node);

// true, false, yes, no, on or off.
std::optional<bool> as_flag(const Node& node);
bool read_flag(const Node& node);

bool is_word(const Node& node, std::string_view word);
// none, false, no or off.
bool is_switched_off(const Node& node);

// The index of the word among the names.
size_t read_choice(const Node& node, std::span<const std::string_view> names);
inline size_t read_choice(const Node& node, std::initializer_list<std::string_view> names) {
  return read_choice(node, std::span(names.begin(), names.size()));
}

// For names in the order of the enumerators.
template <class Enum>
Enum read_enum(const Node& node, std::initializer_list<std::string_view> names) {
  return static_cast<Enum>(read_choice(node, names));
}

std::string read_text(const Node& node, std::string_view what);

// Where the character at that line and column of the scalar's text was written.
Place place_in_text(const Node& node, const Place& inner);

// The result of `parse`, whose errors count their lines and columns in the scalar's text.
template <class Parse>
auto parsed_text(const Node& node, Parse parse) {
  try {
    return parse();
  } catch (const InputError& error) {
    throw InputError(place_in_text(node, error.place()), error.cause());
  }
}

// `what` names the whole list in the message.
std::span<const NodePtr> read_list(const Node& node, std::string_view what, const Limit& limit);

// The items of a list, or else the node as the only one.
std::vector<const Node*> one_or_list(const Node& node, const Limit& limit);

// How many numbers a list holds if commas with no blank after them are decimal ones, as in [0,5, 1,25].
// Nothing if it cannot be read in that way.
std::optional<size_t> count_with_decimal_commas(const Node& list);

// A list with one of those counts of numbers.
std::vector<double> read_numbers(const Node& node, std::initializer_list<size_t> counts,
                                 std::string_view what);
Vec2 read_vec2(const Node& node);
Vec3 read_vec3(const Node& node);
Vec3 read_point(const Node& node);      // [x, y] has z = 0
Vec3 read_direction(const Node& node);  // not zero

Color read_color(const Node& node);
Color read_surface_color(const Node& node);  // no channel above 1
using ColorReader = Color (*)(const Node&);
std::vector<Color> read_palette(const Node& node, ColorReader read = read_surface_color);

}  // namespace frond::yaml
