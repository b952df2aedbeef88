#include <fmt/core.h>

#include <algorithm>

#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/yaml/load.h"
#include "scene/yaml/overrides.h"
#include "scene/yaml/parse.h"
#include "scene/yaml/sections.h"
#include "scene/yaml/track.h"

namespace frond::yaml {
namespace {

struct Spacing {
  bool geometric = false;  // each value is the same multiple of the last
  bool loop = false;       // `to` would come after the last value
};

// A range is a track with two keys, whose time counts the images.
std::vector<NodePtr> evenly_spaced(const Node& from, const Node& to, const Node& count,
                                   const Spacing& spacing = {}) {
  const std::int64_t length = read_count(count, 1, limits::kSweep);
  const std::array ends{std::make_shared<const Node>(from), std::make_shared<const Node>(to)};
  const Track track = read_track(ends, {0, static_cast<double>(spacing.loop ? length : length - 1)},
                                 spacing.geometric ? Curve::kGeometric : Curve::kLinear);
  std::vector<NodePtr> values;
  values.reserve(static_cast<size_t>(length));
  for (std::int64_t i = 0; i < length; ++i) values.push_back(value_at(track, static_cast<double>(i)));
  return values;
}

// FROM:TO:COUNT
std::vector<NodePtr> read_range_text(const Node& node) {
  const std::string& text = node.text;
  if (std::count(text.begin(), text.end(), ':') != 2) expected(node, "a list of values, or FROM:TO:COUNT");
  const auto part = [&](size_t begin, size_t end) {
    Place place = node.place;
    place.column += count_characters(text.substr(0, begin));
    return make_scalar(text.substr(begin, end - begin), place);
  };
  const size_t first = text.find(':');
  const size_t second = text.rfind(':');
  return evenly_spaced(*part(0, first), *part(first + 1, second), *part(second + 1, text.size()));
}

std::vector<NodePtr> read_sweep_values(const Node& node) {
  if (node.kind == Kind::kMapping) {
    Fields fields(node, "a range", {"from", "to", "count", "geometric", "loop"});
    Spacing spacing;
    fields.read("geometric", spacing.geometric, read_flag);
    fields.read("loop", spacing.loop, read_flag);
    const Node& from = fields.need("from");
    const Node& to = fields.need("to");
    return evenly_spaced(from, to, fields.need("count"), spacing);
  }
  if (node.kind != Kind::kList) return read_range_text(node);
  if (read_list(node, "a list", limits::kSweep).empty()) expected(node, "at least one value");
  if (count_with_decimal_commas(node) > 1u) {
    throw InputError(node.place, fmt::format("some commas here have a blank after them and some none; {}",
                                             kDecimalCommaAdvice));
  }
  return node.items;
}

// The values of A,B,C are those of the YAML list [A,B,C], whose '[' takes the place of the '='.
NodePtr parse_sweep_list(const Assignment& assignment) {
  const std::string_view text = assignment.value;
  if (text.find(':') != std::string_view::npos && text.find_first_of("[{\"'") == std::string_view::npos) {
    return make_scalar(std::string(text), assignment.value_place);
  }
  Place start = assignment.value_place;
  --start.column;
  NodePtr list = parse(fmt::format("[{}]", text), start);
  for (const NodePtr& item : list->items) {
    if (item->kind == Kind::kNull && lowercase(text).find("null") == std::string::npos)
      expected(*item, "a value");
  }
  return list;
}

}  // namespace

std::vector<Sweep> read_sweeps(const Node& node) {
  if (is_word(node, "none")) return {};
  if (node.members.empty())
    expected(node, "a mapping from paths to values, such as {lights.0.orbit: [0, 75]}");
  std::vector<Sweep> sweeps;
  for (const Member& member : node.members) {
    enforce(limits::kSweepPaths, static_cast<double>(sweeps.size() + 1), member.place);
    sweeps.push_back({member, read_sweep_values(*member.value)});
    if (sweeps.back().values.size() != sweeps.front().values.size()) {
      throw InputError(
          member.place,
          fmt::format("the paths of a sweep move in step, but this has {} values and the first {}",
                      sweeps.back().values.size(), sweeps.front().values.size()));
    }
  }
  return sweeps;
}

SweepPath as_text(const Sweep& sweep) {
  SweepPath path{sweep.path.key, {}};
  for (const NodePtr& value : sweep.values) path.values.push_back(to_text(*value));
  return path;
}

}  // namespace frond::yaml

frond::SweepPath frond::parse_sweep(std::string_view text) {
  const yaml::Assignment assignment = yaml::split_assignment(text, "--sweep");
  yaml::parse_path(assignment.path, assignment.path_place);
  return yaml::as_text({{std::string(trimmed(assignment.path))},
                        yaml::read_sweep_values(*yaml::parse_sweep_list(assignment))});
}
