#include "scene/yaml/fields.h"

#include <fmt/core.h>

#include <algorithm>

#include "scene/base/text.h"
#include "scene/yaml/values.h"

namespace frond::yaml {

Fields::Fields(const Node& node, std::string_view what, std::initializer_list<std::string_view> keys)
    : node_(node), what_(what) {
  if (node.kind != Kind::kMapping) {
    const bool has_colon = node.text.find(':') != std::string::npos;
    expected(node, fmt::format("{} as a mapping, with keys such as '{}'", what, *keys.begin()),
             has_colon ? "; put a blank after the colon of a key" : "");
  }
  for (const Member& member : node.members) {
    if (std::ranges::find(keys, canonical_name(member.key)) == keys.end()) {
      const std::string advice = suggestion(member.key, keys);
      throw InputError(member.place,
                       fmt::format("unknown key {} in {}{}", quoted_text(member.key), what,
                                   advice.empty() ? "; expected " + alternatives(keys) : advice));
    }
    unread_.push_back(&member);
  }
}

const Node* Fields::take(std::string_view key) {
  const Member* const member = find_member(node_, key);
  std::erase(unread_, member);
  return member ? member->value.get() : nullptr;
}

const Node& Fields::need(std::string_view key) {
  const Node* const value = take(key);
  if (!value) throw InputError(node_.place, fmt::format("{} needs '{}'", what_, key));
  return *value;
}

std::string_view Fields::one_of(std::initializer_list<std::string_view> keys) const {
  std::string_view found;
  for (const std::string_view key : keys) {
    const Member* const member = find_member(node_, key);
    if (!member) continue;
    if (!found.empty())
      throw InputError(member->place, fmt::format("{} takes '{}' or '{}', not both", what_, found, key));
    found = key;
  }
  return found;
}

void Fields::refuse(std::string_view key, std::string_view why) const {
  if (const Member* const member = find_member(node_, key)) {
    throw InputError(member->place, fmt::format("'{}' has no effect {}", member->key, why));
  }
}

void Fields::refuse_unread(std::string_view why) const {
  if (!unread_.empty()) refuse(unread_.front()->key, why);
}

}  // namespace frond::yaml
