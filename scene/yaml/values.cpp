#include "scene/yaml/values.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/formats/colors.h"

namespace frond::yaml {
namespace {

double read_whole(const Node& node, std::int64_t least) {
  const std::optional<double> value = parse_number(node.text);
  const std::string what = fmt::format("a whole number, {} or more", least);
  if (!value) expected(node, what, number_advice(node.text));
  if (node.may_round && *value >= static_cast<double>(least)) return std::round(*value);
  if (*value != std::floor(*value)) expected(node, what);
  if (*value < static_cast<double>(least)) expected(node, what, *value < 0 ? "; it cannot be negative" : "");
  // In much of the world 50.000 is fifty thousand.
  if (node.text.ends_with(".000") && *value > 0) expected(node, what, "; write it without a point");
  return *value;
}

// Whether only a comma stands between the two.
bool are_touching(const Node& left, const Node& right) {
  return left.place.line == right.place.line &&
         left.place.column + count_characters(left.text) + 1 == right.place.column;
}

// Whether the two could be halves of one number.
bool are_halves(const Node& left, const Node& right) {
  return are_touching(left, right) && !left.text.empty() && is_digit(left.text.back()) &&
         !right.text.empty() && is_digit(right.text[0]);
}

}  // namespace

void expected(const Node& node, std::string_view what, std::string_view advice) {
  throw InputError(node.place, fmt::format("expected {}, found {}{}", what, describe(node), advice));
}

double read_number(const Node& node) {
  const std::optional<double> value = parse_number(node.text);
  if (!value) expected(node, "a number", number_advice(node.text));
  enforce(limits::kMagnitude, std::abs(*value), node.place);
  return *value;
}

double read_positive(const Node& node) {
  const double value = read_number(node);
  if (value <= 0) expected(node, "a positive number", value < 0 ? "; it cannot be negative" : "");
  if (value < kLeastSize) expected(node, fmt::format("at least {}", kLeastSize));
  return value;
}

double read_non_negative(const Node& node) {
  const double value = read_number(node);
  if (value < 0) expected(node, "a number that is not negative");
  return value;
}

double read_between(const Node& node, double low, double high) {
  const double value = read_number(node);
  if (value < low || value > high) expected(node, fmt::format("a number from {} to {}", low, high));
  return value;
}

double read_fraction(const Node& node) { return read_between(node, 0, 1); }

std::int64_t read_count(const Node& node, std::int64_t least, const Limit& limit) {
  const double value = read_whole(node, least);
  enforce(limit, value, node.place);
  return static_cast<std::int64_t>(value);
}

std::uint64_t read_seed(const Node& node) {
  // A double cannot hold every 64-bit seed.
  std::uint64_t seed = 0;
  const std::string& text = node.text;
  if (is_digits(text) && std::from_chars(text.data(), text.data() + text.size(), seed).ec == std::errc())
    return seed;
  return static_cast<std::uint64_t>(read_count(node, 0, limits::kMagnitude));
}

std::optional<bool> as_flag(const Node& node) {
  const std::string word = lowercase(node.text);
  if (word == "true" || word == "yes" || word == "on") return true;
  if (word == "false" || word == "no" || word == "off") return false;
  return std::nullopt;
}

bool read_flag(const Node& node) {
  const std::optional<bool> flag = as_flag(node);
  if (!flag) expected(node, "true or false");
  return *flag;
}

bool is_word(const Node& node, std::string_view word) {
  return canonical_name(trimmed(node.text)) == canonical_name(word);
}

bool is_switched_off(const Node& node) { return is_word(node, "none") || as_flag(node) == false; }

size_t read_choice(const Node& node, std::span<const std::string_view> names) {
  const auto found = std::ranges::find_if(names, [&](auto name) { return is_word(node, name); });
  if (found == names.end()) expected(node, alternatives(names), suggestion(node.text, names));
  return static_cast<size_t>(found - names.begin());
}

std::string read_text(const Node& node, std::string_view what) {
  // A block scalar keeps the end of its last line.
  std::string text = node.text.substr(0, node.text.find_last_not_of('\n') + 1);
  if (text.empty()) expected(node, what);
  if (std::ranges::any_of(text, [](unsigned char c) { return c < ' '; })) {
    expected(node, what, "; it has a control character, so put text with '\\' in single quotes");
  }
  return text;
}

Place place_in_text(const Node& node, const Place& inner) {
  Place place = node.place;
  if (!place.source) return place;
  std::string_view written = place.source->text;
  const auto pass = [](std::string_view& text, Place& at) {
    if (text.empty()) return;
    const bool ends_line = take_character(text) == '\n';
    at.line += ends_line ? 1 : 0;
    at.column = ends_line ? 1 : at.column + 1;
  };
  const auto is_before = [](const Place& a, const Place& b) {
    return std::tie(a.line, a.column) < std::tie(b.line, b.column);
  };
  for (Place at; !written.empty() && is_before(at, place);) pass(written, at);
  if (written.starts_with('"') || written.starts_with('\'')) pass(written, place);
  if (written.starts_with("|\n") || written.starts_with(">\n")) pass(written, place);

  // Indentation and escapes stand between the text's characters, so each is looked for.
  constexpr size_t kFarthest = 256;
  std::string_view text = node.text;
  for (Place at;; pass(text, at)) {
    const size_t ahead = text.empty() || text[0] == '\n' ? 0 : written.substr(0, kFarthest).find(text[0]);
    const size_t left = ahead < kFarthest ? written.size() - ahead : written.size();
    while (written.size() > left) pass(written, place);
    if (text.empty() || !is_before(at, inner)) return place;
    if (written.starts_with(text[0])) pass(written, place);
  }
}

std::span<const NodePtr> read_list(const Node& node, std::string_view what, const Limit& limit) {
  if (node.kind != Kind::kList) expected(node, what);
  enforce(limit, static_cast<double>(node.items.size()), node.place);
  return node.items;
}

std::vector<const Node*> one_or_list(const Node& node, const Limit& limit) {
  if (node.kind != Kind::kList) return {&node};
  std::vector<const Node*> items;
  for (const NodePtr& item : read_list(node, "a list", limit)) items.push_back(item.get());
  return items;
}

std::optional<size_t> count_with_decimal_commas(const Node& list) {
  size_t pairs = 0;
  bool joined = false;
  bool spaced = false;
  for (size_t i = 0; i < list.items.size(); ++i) {
    if (list.items[i]->text.find('.') != std::string::npos) return std::nullopt;
    const bool joins = i > 0 && are_halves(*list.items[i - 1], *list.items[i]);
    if (joins && joined) return std::nullopt;
    joined = joins;
    spaced = spaced || (i > 0 && !are_touching(*list.items[i - 1], *list.items[i]));
    pairs += joins ? 1 : 0;
  }
  // Nobody who writes decimal commas parts numbers by bare commas too, as [0,-1,0] would.
  if (pairs == 0 || (!spaced && list.items.size() > 2)) return std::nullopt;
  return list.items.size() - pairs;
}

std::vector<double> read_numbers(const Node& node, std::initializer_list<size_t> counts,
                                 std::string_view what) {
  const auto fits = [&](size_t count) { return std::ranges::find(counts, count) != counts.end(); };
  const std::optional<size_t> other_count = count_with_decimal_commas(node);
  const bool has_gap = std::ranges::any_of(node.items, [](const NodePtr& item) {
    return item->text.find_first_of("; ") != std::string::npos && !parse_number(item->text);
  });
  const std::string comma_advice = other_count ? fmt::format("; {}", kDecimalCommaAdvice) : "";
  if (has_gap) {
    throw InputError(node.place,
                     fmt::format("expected {}; part numbers by commas, and {}", what, kDecimalCommaAdvice));
  }
  if (node.kind != Kind::kList || !fits(node.items.size())) expected(node, what, comma_advice);
  if (other_count && fits(*other_count)) {
    throw InputError(node.place,
                     fmt::format("this could be {} numbers or {}{}, and put a blank after each comma",
                                 node.items.size(), *other_count, comma_advice));
  }
  std::vector<double> numbers;
  numbers.reserve(node.items.size());
  for (const NodePtr& item : node.items) numbers.push_back(read_number(*item));
  return numbers;
}

Vec2 read_vec2(const Node& node) {
  const std::vector<double> v = read_numbers(node, {2}, "a list of 2 numbers");
  return {v[0], v[1]};
}

Vec3 read_vec3(const Node& node) {
  const std::vector<double> v = read_numbers(node, {3}, "a list of 3 numbers");
  return {v[0], v[1], v[2]};
}

Vec3 read_point(const Node& node) {
  const std::vector<double> v = read_numbers(node, {2, 3}, "a list of 2 or 3 numbers");
  return {v[0], v[1], v.size() == 3 ? v[2] : 0};
}

Vec3 read_direction(const Node& node) {
  const Vec3 direction = read_vec3(node);
  if (direction.length() < kLeastSize) throw InputError(node.place, "a direction cannot be zero");
  return direction;
}

Color read_color(const Node& node) {
  if (const std::optional<Srgb> color = parse_hex_color(trimmed(node.text))) return linear_color(*color);
  read_numbers(node, {3}, "a colour, [r, g, b] or \"#rrggbb\" in quotes");
  const auto channel = [&](size_t i) { return static_cast<float>(read_non_negative(*node.items[i])); };
  return {channel(0), channel(1), channel(2)};
}

Color read_surface_color(const Node& node) {
  const Color color = read_color(node);
  if (max_component(color) > 1) {
    throw InputError(node.place, "a surface's colour runs from 0 to 1; for 0 to 255, write \"#rrggbb\"");
  }
  return color;
}

std::vector<Color> read_palette(const Node& node, ColorReader read) {
  std::vector<Color> palette;
  for (const NodePtr& item : read_list(node, "a list of colours", limits::kColors)) {
    palette.push_back(read(*item));
  }
  if (palette.empty()) expected(node, "at least one colour");
  return palette;
}

}  // namespace frond::yaml
