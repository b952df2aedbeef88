// A YAML document as a tree that knows where each part was written.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "scene/base/error.h"

namespace frond::yaml {

struct Node;

// Nodes never change once made, so an alias can share one, and an override cannot leak through it.
using NodePtr = std::shared_ptr<const Node>;

struct Member {
  std::string key;  // as written
  Place place;      // of the key
  NodePtr value;
};

enum class Kind { kNull, kScalar, kList, kMapping };

struct Node {
  Kind kind = Kind::kNull;
  Place place;
  std::string text;             // of a scalar
  std::vector<NodePtr> items;   // of a list
  std::vector<Member> members;  // of a mapping; no two keys have the same canonical name, or symbol
  double size = 1;              // the keys and values in it, with aliases expanded
  int height = 0;               // the levels of nesting in it
  bool may_round = false;  // it lies between two whole keys of an animation, so a count takes the nearest
};

// These refuse a tree that is past the limits on size and nesting.
NodePtr make_scalar(std::string text, const Place& place = {});
NodePtr make_list(std::vector<NodePtr> items, const Place& place = {});
NodePtr make_mapping(std::vector<Member> members, const Place& place = {});

// True for `lsystem`. The keys of its `rules`, `constants` and `shapes` are case-sensitive (`F` is not `f`),
// so the check for duplicate keys and the digest must not fold their case, as they do for all other keys.
bool holds_symbols(std::string_view key);

// As written, or else by canonical name. Null if there is none.
const Member* find_member(const Node& mapping, std::string_view key);

// The members of `own`, and those of `base` that it lacks.
std::vector<Member> members_over(const Node& base, const Node& own);

// For a message: "'abc'", "a list of 2" and so on.
std::string describe(const Node& node);

// On one line.
std::string to_text(const Node& node);

// As a file, in blocks where a line would be too long. The node must be a mapping.
std::string to_document(const Node& node);

// Ignores layout, the order of keys and their spelling.
std::uint64_t digest(const Node& node);

}  // namespace frond::yaml
