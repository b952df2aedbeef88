// Numbers as people type or paste them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace frond {

// Takes `-1.5`, `+.5`, `1e5`, `1/3`, a Unicode minus, and `038` as thirty-eight. Never NaN or infinity.
std::optional<double> parse_number(std::string_view text);

// For text that parse_number refuses: "; " and the likely cause, or nothing.
std::string number_advice(std::string_view text);

inline constexpr std::string_view kDecimalCommaAdvice = "write a decimal point, not a decimal comma";

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_digits(std::string_view text);

// Whether a comma stands between two digits.
bool has_comma_in_digits(std::string_view text);

}  // namespace frond
