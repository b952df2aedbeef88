// PATH=VALUE, as `--set` and sweeps write it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scene/yaml/document.h"

namespace frond::yaml {

struct Step {
  std::string name;  // a key, an index or `*`
  Place place;
};

// One argument of the command line, cut at its first '='.
struct Assignment {
  std::string_view path;  // both point into the places' Source
  std::string_view value;
  Place path_place;
  Place value_place;
};

// `flag` stands for the file's name in messages.
Assignment split_assignment(std::string_view argument, const std::string& flag);

std::vector<Step> parse_path(std::string_view path, Place start);

// A copy of the tree with the value at that path. A null value removes what is there.
NodePtr with_value(const NodePtr& root, const std::vector<Step>& path, const NodePtr& value);

NodePtr with_override(const NodePtr& root, std::string_view argument);

}  // namespace frond::yaml
