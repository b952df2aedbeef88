// Numbers as people type or paste them.
#pragma once

#include <optional>
#include <string_view>

namespace frond {

// Takes `-1.5`, `+.5`, `1e5`, `1/3`, a Unicode minus, and `038` as thirty-eight. Never NaN or infinity.
std::optional<double> parse_number(std::string_view text);

}  // namespace frond
