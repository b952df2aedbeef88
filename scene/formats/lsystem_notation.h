// The notation of "The Algorithmic Beauty of Plants". Both functions throw InputError with a place that has
// no source, and whose column counts the characters of the text.
#pragma once

#include "scene/fractal/lsystem/lsystem.h"

namespace frond {

using Constants = std::map<std::string, double>;

Sentence parse_axiom(std::string_view text, const Constants& constants);

// left < A(x, y) > right : condition -> successor : chance
Production parse_production(std::string_view text, const Constants& constants);

// With typeset signs as their ASCII, and no blanks.
std::u32string symbols_in(std::string_view text);

bool is_formula_name(std::string_view name);

}  // namespace frond
