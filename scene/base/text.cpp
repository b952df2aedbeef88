#include "scene/base/text.h"

#include <fmt/core.h>
#include <utf8/unchecked.h>

#include <algorithm>

namespace frond {
namespace {

struct Encoding {
  size_t width = 1;  // of a code unit, in bytes
  bool big_endian = false;
};

char32_t unit_at(std::string_view bytes, size_t index, const Encoding& encoding) {
  char32_t unit = 0;
  for (size_t i = 0; i < encoding.width; ++i) {
    const size_t at = index * encoding.width + (encoding.big_endian ? i : encoding.width - 1 - i);
    unit = unit << 8 | static_cast<unsigned char>(bytes[at]);
  }
  return unit;
}

// As in YAML, the first character tells: it is a byte-order mark or ASCII.
Encoding detect_encoding(std::string_view bytes) {
  for (const Encoding encoding : {Encoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    if (bytes.size() < encoding.width) continue;
    const char32_t first = unit_at(bytes, 0, encoding);
    if (first == 0xfeff || (first > 0 && first < 0x80)) return encoding;
  }
  return {};
}

bool is_scalar_value(char32_t c) { return c < 0xd800 || (c > 0xdfff && c <= 0x10ffff); }

std::string wide_to_utf8(std::string_view bytes, const Encoding& encoding) {
  std::string text;
  const size_t count = bytes.size() / encoding.width;
  for (size_t i = 0; i < count; ++i) {
    char32_t c = unit_at(bytes, i, encoding);
    if (c >> 10 == 0x36 && i + 1 < count && unit_at(bytes, i + 1, encoding) >> 10 == 0x37) {
      c = 0x10000 + ((c & 0x3ff) << 10 | (unit_at(bytes, ++i, encoding) & 0x3ff));
    }
    append_character(text, is_scalar_value(c) ? c : kUnknownCharacter);
  }
  // Tools that know only bytes add a line end or a Ctrl-Z. Anything else is half a character.
  if (bytes.find_first_not_of("\r\n\x1a", count * encoding.width) != std::string_view::npos) {
    append_character(text, kUnknownCharacter);
  }
  return text;
}

bool is_invisible(char32_t c) {
  return c == 0x1a || c == 0xfeff || c == 0x200b || c == 0x200e || c == 0x200f || c == 0x2060;
}

bool is_continuation(char byte) { return (byte & 0xc0) == 0x80; }

Place end_of_text(const std::shared_ptr<const Source>& source) {
  Place end{source};
  move_past(end, source->text);
  return end;
}

}  // namespace

std::shared_ptr<const Source> decode_text(std::string_view bytes, std::string name, LegacyBytes legacy) {
  std::string converted;
  if (const Encoding encoding = detect_encoding(bytes); encoding.width > 1) {
    converted = wide_to_utf8(bytes, encoding);
    bytes = converted;
  }
  bytes = bytes.substr(0, bytes.find_last_not_of('\0') + 1);  // DOS padded files to whole sectors

  const auto source = std::make_shared<Source>(Source{std::move(name), {}});
  source->text.reserve(bytes.size());
  while (!bytes.empty()) {
    const std::string_view before = bytes;
    char32_t c = take_character(bytes);
    if (c == 0) throw InputError(end_of_text(source), "this is not a text file: it has a zero byte");
    if (c == kUnknownCharacter && legacy == LegacyBytes::kLatin1 && before.size() == bytes.size() + 1) {
      // Latin-1 has control characters where other code pages have letters and signs.
      if (const auto byte = static_cast<unsigned char>(before[0]); byte >= 0xa0) c = byte;
    }
    if (is_invisible(c) || (c == '\r' && bytes.starts_with('\n'))) continue;
    append_character(source->text, c == '\r' ? U'\n' : c);
  }
  return source;
}

char32_t take_character(std::string_view& text) {
  const char* next = text.data();
  const std::string_view longest = text.substr(0, 4);
  const bool sound = utf8::find_invalid(next, next + longest.size()) != next;
  const char32_t c = sound ? utf8::unchecked::next(next) : kUnknownCharacter;
  text.remove_prefix(sound ? static_cast<size_t>(next - text.data()) : 1);
  return c;
}

void append_character(std::string& text, char32_t c) { utf8::unchecked::append(c, std::back_inserter(text)); }

int count_characters(std::string_view text) {
  return static_cast<int>(std::ranges::count_if(text, [](char c) { return !is_continuation(c); }));
}

void move_past(Place& place, std::string_view text) {
  const auto lines = static_cast<int>(std::ranges::count(text, '\n'));
  place.line += lines;
  place.column = (lines > 0 ? 1 : place.column) + count_characters(text.substr(text.rfind('\n') + 1));
}

bool is_blank(char32_t c) {
  return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == 0xa0 || (c >= 0x2000 && c <= 0x200a) ||
         c == 0x202f || c == 0x205f || c == 0x3000;
}

char32_t plain_character(char32_t c) {
  if (is_blank(c)) return ' ';
  if (c == 0x2212 || (c >= 0x2010 && c <= 0x2014) || c == 0xfe63) return '-';
  if (c == 0x2044 || c == 0x2215) return '/';
  if (c >= 0xff01 && c <= 0xff5e) return c - 0xff01 + '!';
  return c;
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string_view trimmed(std::string_view text) {
  size_t first = text.size();
  size_t end = text.size();
  for (std::string_view rest = text; !rest.empty();) {
    const size_t at = text.size() - rest.size();
    if (const char32_t c = take_character(rest); is_blank(c) || c == '\n') continue;
    first = std::min(first, at);
    end = text.size() - rest.size();
  }
  return text.substr(first, end - first);
}

std::string quoted_text(std::string_view text) {
  constexpr int kMostShown = 60;
  std::string shown;
  for (int count = 0; !text.empty() && count < kMostShown; ++count)
    append_character(shown, printable(take_character(text)));
  return fmt::format("'{}{}'", shown, text.empty() ? "" : "...");
}

}  // namespace frond
