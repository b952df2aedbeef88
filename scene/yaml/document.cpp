#include "scene/yaml/document.h"

#include <fmt/core.h>

#include <algorithm>

#include "scene/base/hash.h"
#include "scene/base/limits.h"
#include "scene/base/number.h"
#include "scene/base/random.h"
#include "scene/base/text.h"

namespace frond::yaml {
namespace {

NodePtr measured(Node node) {
  const auto count = [&](const Node& child, int keys) {
    node.size += child.size + keys;
    node.height = std::max(node.height, child.height + 1);
  };
  for (const NodePtr& item : node.items) count(*item, 0);
  for (const Member& member : node.members) count(*member.value, 1);
  enforce(limits::kValues, node.size, node.place);
  enforce(limits::kNesting, node.height, node.place);
  return std::make_shared<const Node>(std::move(node));
}

std::string scalar_to_text(const std::string& text) {
  const auto is_safe = [](char c) {
    return is_digit(c) || (c >= 'a' && c <= 'z') || std::string_view("+-./_").find(c) != std::string::npos;
  };
  const std::string lower = lowercase(text);
  const bool is_reserved = text.empty() || text == "-" || lower == "null" || text == "---" || text == "...";
  if (!is_reserved && std::ranges::all_of(lower, is_safe)) return text;
  std::string escaped;
  for (const char c : text) {
    if (c == '"' || c == '\\') escaped += '\\';
    const auto byte = static_cast<unsigned char>(c);
    escaped += byte < 0x20 || byte == 0x7f ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return '"' + escaped + '"';
}

// The node's lines, each after `indent` but for the first.
std::string to_block(const Node& node, const std::string& indent) {
  constexpr size_t kLongestLine = 110;
  const auto fits = [&](const Node& value) {
    return value.height <= 1 || indent.size() + to_text(value).size() < kLongestLine;
  };
  const std::string deeper = indent + "  ";
  std::string text;
  for (const NodePtr& item : node.items)
    text += indent + "- " + (fits(*item) ? to_text(*item) + '\n' : to_block(*item, deeper));
  for (const auto& [key, place, value] : node.members)
    text += indent + scalar_to_text(key) +
            (fits(*value) ? ": " + to_text(*value) + '\n' : ":\n" + deeper + to_block(*value, deeper));
  return text.substr(indent.size());
}

}  // namespace

NodePtr make_scalar(std::string text, const Place& place) {
  enforce(limits::kValueBytes, static_cast<double>(text.size()), place);
  return measured({.kind = Kind::kScalar, .place = place, .text = std::move(text)});
}

NodePtr make_list(std::vector<NodePtr> items, const Place& place) {
  return measured({.kind = Kind::kList, .place = place, .items = std::move(items)});
}

NodePtr make_mapping(std::vector<Member> members, const Place& place) {
  return measured({.kind = Kind::kMapping, .place = place, .members = std::move(members)});
}

bool holds_symbols(std::string_view key) { return canonical_name(key) == "lsystem"; }

const Member* find_member(const Node& mapping, std::string_view key) {
  if (const auto same = std::ranges::find(mapping.members, key, &Member::key); same != mapping.members.end())
    return &*same;
  const std::string wanted = canonical_name(key);
  for (const Member& member : mapping.members) {
    if (canonical_name(member.key) == wanted) return &member;
  }
  return nullptr;
}

std::vector<Member> members_over(const Node& base, const Node& own) {
  std::vector<Member> members = own.members;
  for (const Member& member : base.members) {
    if (!find_member(own, member.key)) members.push_back(member);
  }
  return members;
}

std::string describe(const Node& node) {
  if (node.kind == Kind::kScalar) return quoted_text(node.text);
  if (node.kind == Kind::kMapping) return "a mapping";
  if (node.kind == Kind::kNull) return "no value";
  return node.items.empty() ? "an empty list" : fmt::format("a list of {}", node.items.size());
}

std::string to_text(const Node& node) {
  if (node.kind == Kind::kNull) return "null";
  if (node.kind == Kind::kScalar) return scalar_to_text(node.text);
  std::string inside;
  const auto add = [&](const std::string& part) { inside += inside.empty() ? part : ", " + part; };
  for (const NodePtr& item : node.items) add(to_text(*item));
  for (const Member& member : node.members) add(scalar_to_text(member.key) + ": " + to_text(*member.value));
  return node.kind == Kind::kList ? '[' + inside + ']' : '{' + inside + '}';
}

std::string to_document(const Node& node) { return to_block(node, ""); }

std::uint64_t digest(const Node& node) {
  std::uint64_t hash = hash_bytes(node.text, static_cast<std::uint64_t>(node.kind));
  for (const NodePtr& item : node.items) hash = mix(hash, digest(*item));
  for (const Member& member : node.members) {
    hash += hash_bytes(canonical_name(member.key), digest(*member.value));
    if (!holds_symbols(member.key)) continue;
    for (const Member& inner : member.value->members) {
      if (inner.value->kind == Kind::kMapping) hash += hash_bytes(to_text(*inner.value), 0);
    }
  }
  return mix(hash);
}

}  // namespace frond::yaml
