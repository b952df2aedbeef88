// The keys of one mapping. A key that is unknown, or that nobody reads, is an error.
#pragma once

#include <initializer_list>
#include <string_view>
#include <vector>

#include "scene/yaml/document.h"

namespace frond::yaml {

class Fields {
 public:
  // `what` is a phrase such as "a light". Refuses anything but a mapping of those keys.
  Fields(const Node& node, std::string_view what, std::initializer_list<std::string_view> keys);

  bool has(std::string_view key) const { return find_member(node_, key) != nullptr; }

  // The key's value, or null. The key now counts as read.
  const Node* take(std::string_view key);
  const Node& need(std::string_view key);

  // Leaves `target` at its default if the key is absent.
  template <class Target, class Reader>
  void read(std::string_view key, Target& target, Reader reader) {
    if (const Node* value = take(key)) target = static_cast<Target>(reader(*value));
  }

  // Which of the keys is present, or nothing. Refuses two.
  std::string_view one_of(std::initializer_list<std::string_view> keys) const;

  // Refuses the key if it is present: "'KEY' has no effect WHY".
  void refuse(std::string_view key, std::string_view why) const;

  // The same for any key that was not read. Call it wherever a key is read only on some condition.
  void refuse_unread(std::string_view why) const;

 private:
  const Node& node_;
  std::string_view what_;
  std::vector<const Member*> unread_;
};

}  // namespace frond::yaml
