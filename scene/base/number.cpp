#include "scene/base/number.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "scene/base/text.h"

namespace frond {
namespace {

std::string in_plain_characters(std::string_view text) {
  std::string plain;
  while (!text.empty()) append_character(plain, plain_character(take_character(text)));
  return plain;
}

std::optional<double> parse_decimal(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  const std::string plain = in_plain_characters(text);
  const size_t slash = plain.find('/');
  if (slash == std::string::npos) return parse_decimal(plain);
  const std::optional<double> above = parse_decimal(plain.substr(0, slash));
  const std::optional<double> below = parse_decimal(plain.substr(slash + 1));
  if (!above || !below || *below == 0 || !std::isfinite(*above / *below)) return std::nullopt;
  return *above / *below;
}

std::string number_advice(std::string_view text) {
  const std::string plain = lowercase(in_plain_characters(text));
  if (has_comma_in_digits(plain)) return fmt::format("; {}, and no commas in thousands", kDecimalCommaAdvice);
  const std::string word = plain.substr(std::min(plain.find_first_not_of("+-."), plain.size()));
  if (word == "nan" || word == "inf" || word == "infinity" || plain.ends_with("/0")) {
    return "; a number must be finite, not NaN or infinity";
  }
  double ignored = 0;
  if (std::from_chars(word.data(), word.data() + word.size(), ignored).ec == std::errc::result_out_of_range) {
    return "; it is too large or too small to be held as a finite number";
  }
  return "";
}

bool is_digits(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_digit); }

bool has_comma_in_digits(std::string_view text) {
  for (size_t i = 1; i + 1 < text.size(); ++i) {
    if (text[i] == ',' && is_digit(text[i - 1]) && is_digit(text[i + 1])) return true;
  }
  return false;
}

}  // namespace frond
