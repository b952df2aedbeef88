// From YAML text to a tree. parse.cpp is the only file that sees yaml-cpp.
#pragma once

#include <string_view>

#include "scene/yaml/document.h"

namespace frond::yaml {

// `text` is the part of a Source that begins at `start`. Aliases and `<<` merges are resolved. Gives no node
// for text with nothing in it but comments.
NodePtr parse(std::string_view text, const Place& start);

}  // namespace frond::yaml
