#include "scene/mesh/mesh_input.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <cstdint>

#include "scene/base/number.h"
#include "scene/base/text.h"

namespace frond {
namespace {

bool is_mesh_space(char c) { return c == ' ' || (c >= '\t' && c <= '\f'); }

void skip_mesh_spaces(std::string_view& text) {
  while (!text.empty() && is_mesh_space(text[0])) text.remove_prefix(1);
}

}  // namespace

MeshText::MeshText(std::string_view bytes) {
  try {
    source_ = decode_text(bytes, {});
  } catch (const InputError& error) {
    throw InputError(fmt::format("line {}: {}", error.place().line, error.cause()));
  }
  unread_ = source_->text;
}

bool MeshText::next_line() {
  for (line_ = {}; line_.empty() && !unread_.empty(); ++line_number_) {
    line_ = unread_.substr(0, unread_.find('\n'));
    unread_.remove_prefix(std::min(line_.size() + 1, unread_.size()));
    skip_mesh_spaces(line_);
  }
  return !line_.empty();
}

std::string_view MeshText::word() {
  while (!line_.empty() && line_[0] != '#') {
    size_t size = 0;
    // Windows prints NaN as "1.#IND", which starts no comment.
    const auto ends_word = [&] {
      return is_mesh_space(line_[size]) || (line_[size] == '#' && line_[size - 1] != '.');
    };
    while (size < line_.size() && !ends_word()) ++size;
    std::string_view found = line_.substr(0, size);
    line_.remove_prefix(size);
    skip_mesh_spaces(line_);
    if (line_.empty() && found.ends_with('\\')) {
      found.remove_suffix(1);
      next_line();
    }
    if (!found.empty()) return found;
  }
  return {};
}

std::string_view MeshText::word_on_any_line() {
  std::string_view found = word();
  while (found.empty() && next_line()) found = word();
  return found;
}

double mesh_number(std::string_view word) {
  if (word.empty()) throw InputError("a number is missing");
  double value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error == std::errc() && end == word.data() + word.size()) return value;
  if (const std::optional<double> typed = parse_number(word)) return *typed;
  throw InputError("expected a number, found " + quoted_text(word) + number_advice(word));
}

double number_or_zero(std::string_view word) {
  double value = 0;
  if (word.empty() ||
      std::from_chars(word.data(), word.data() + word.size(), value).ptr == word.data() + word.size())
    return value;
  return parse_number(word).value_or(0);
}

double scalar_at(std::string_view bytes, ScalarType type, std::endian order) {
  std::uint64_t bits = 0;
  for (size_t i = 0; i < type.bytes; ++i)
    bits = bits << 8 | static_cast<std::uint8_t>(bytes[order == std::endian::big ? i : type.bytes - 1 - i]);
  if (type.kind == ScalarType::kFloat)
    return type.bytes == 8 ? std::bit_cast<double>(bits)
                           : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  const double value = static_cast<double>(bits), span = std::ldexp(1.0, 8 * static_cast<int>(type.bytes));
  return type.kind == ScalarType::kSigned && value >= span / 2 ? value - span : value;
}

bool is_padding(std::string_view bytes) {
  return bytes.find_first_not_of(std::string_view(" \t\r\n\x1a\0", 6)) == std::string_view::npos;
}

}  // namespace frond
