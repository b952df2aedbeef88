// A first look at YAML text, for the slips that a YAML parser passes over or reports far from their cause.
#pragma once

#include <string>
#include <string_view>

#include "scene/base/error.h"

namespace frond::yaml {

// The text without comments, and with plain blanks for all others outside quotes. Every character keeps its
// line and column, counted from `start`. Throws InputError for an unclosed quote or bracket, an unquoted
// #rrggbb, a tab as indentation, a second document, a legacy byte outside a comment, and text past a limit.
std::string validated(std::string_view text, const Place& start);

}  // namespace frond::yaml
