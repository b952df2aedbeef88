#include "scene/yaml/overrides.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "scene/base/limits.h"
#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/yaml/parse.h"
#include "scene/yaml/values.h"

namespace frond::yaml {
namespace {

NodePtr replaced(const NodePtr& node, std::span<const Step> path, const NodePtr& value);

NodePtr replaced_in_list(const Node& list, std::span<const Step> path, const NodePtr& value) {
  const Step& step = path.front();
  const bool is_every = step.name == "*";
  const double index = is_digits(step.name) ? parse_number(step.name).value_or(kInfinity) : kInfinity;
  if (list.items.empty()) throw InputError(step.place, "this list is empty");
  if (!is_every && index >= static_cast<double>(list.items.size())) {
    throw InputError(step.place, fmt::format("expected '*' or an index from 0 to {}, found {}",
                                             list.items.size() - 1, quoted_text(step.name)));
  }
  std::vector<NodePtr> items;
  for (size_t i = 0; i < list.items.size(); ++i) {
    const bool is_chosen = is_every || static_cast<double>(i) == index;
    const NodePtr item = is_chosen ? replaced(list.items[i], path.subspan(1), value) : list.items[i];
    if (item) items.push_back(item);
  }
  return make_list(std::move(items), list.place);
}

// Expands a shorthand, such as `ifs: fern`, to its mapping, so that a path can lead into it.
NodePtr spelled_out(const Member& member) {
  const Node& node = *member.value;
  if (node.kind == Kind::kScalar && canonical_name(member.key) == "ifs") {
    return make_mapping({{"name", node.place, member.value}}, node.place);
  }
  return as_flag(node).value_or(false) ? make_mapping({}, node.place) : member.value;
}

NodePtr replaced_in_mapping(const Node& mapping, std::span<const Step> path, const NodePtr& value) {
  const Step& step = path.front();
  const Member* const old = find_member(mapping, step.name);
  if (!old && value->kind == Kind::kNull) return std::make_shared<const Node>(mapping);
  const NodePtr child = replaced(old ? spelled_out(*old) : nullptr, path.subspan(1), value);
  std::vector<Member> members;
  for (const Member& member : mapping.members) {
    if (&member != old) {
      members.push_back(member);
    } else if (child) {
      members.push_back({member.key, path.size() == 1 ? step.place : member.place, child});
    }
  }
  if (!old) members.push_back({step.name, step.place, child});
  return make_mapping(std::move(members), mapping.place);
}

// `node` is null where the scene has nothing yet, and the result is null where it is to have nothing.
NodePtr replaced(const NodePtr& node, std::span<const Step> path, const NodePtr& value) {
  if (path.empty()) return value->kind == Kind::kNull ? nullptr : value;
  const Step& step = path.front();
  if (!node || node->kind == Kind::kNull) {
    if (step.name == "*" || is_digits(step.name)) {
      throw InputError(step.place, "the scene has no list here to index; set the whole list");
    }
    return replaced_in_mapping(*make_mapping({}, step.place), path, value);
  }
  if (node->kind == Kind::kList) return replaced_in_list(*node, path, value);
  if (node->kind == Kind::kMapping) return replaced_in_mapping(*node, path, value);
  throw InputError(step.place, fmt::format("the scene has {} here, which has no part {}", describe(*node),
                                           quoted_text(step.name)));
}

}  // namespace

Assignment split_assignment(std::string_view argument, const std::string& flag) {
  const Place start{decode_text(argument, flag)};
  const std::string_view text = start.source->text;
  const size_t equals = text.find('=');
  if (equals == std::string_view::npos)
    throw InputError(start, "expected PATH=VALUE, such as image.samples=16");
  return {text.substr(0, equals),
          text.substr(equals + 1),
          start,
          {start.source, 1, count_characters(text.substr(0, equals)) + 2}};
}

std::vector<Step> parse_path(std::string_view path, Place start) {
  std::vector<Step> steps;
  for (size_t from = 0; from <= path.size();) {
    const std::string_view part = path.substr(from, path.find('.', from) - from);
    if (trimmed(part).empty() || part.find('[') != std::string_view::npos) {
      throw InputError(start, "expected a path of keys and indices between dots, such as lights.0.orbit");
    }
    steps.push_back({std::string(trimmed(part)), start});
    enforce(limits::kNesting, static_cast<double>(steps.size()), start);
    start.column += count_characters(part) + 1;
    from += part.size() + 1;
  }
  if (canonical_name(steps.front().name) == "anchors") {
    throw InputError(steps.front().place, "changing 'anchors' has no effect; set the value where it is used");
  }
  return steps;
}

NodePtr with_value(const NodePtr& root, const std::vector<Step>& path, const NodePtr& value) {
  NodePtr changed = replaced(root, path, value);
  if (value->kind == Kind::kNull && changed->size >= root->size) {
    throw InputError(path.back().place,
                     fmt::format("the scene has no {} here to remove", quoted_text(path.back().name)));
  }
  return changed;
}

NodePtr with_override(const NodePtr& root, std::string_view argument) {
  const Assignment assignment = split_assignment(argument, "--set");
  const std::vector<Step> path = parse_path(assignment.path, assignment.path_place);
  const NodePtr value = parse(assignment.value, assignment.value_place);
  if (!value) throw InputError(assignment.value_place, "expected a value; `null` removes a key");
  return with_value(root, path, value);
}

}  // namespace frond::yaml
