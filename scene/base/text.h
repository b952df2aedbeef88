// Text as people save it, and names as people type them.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "scene/base/error.h"

namespace frond {

inline constexpr char32_t kUnknownCharacter = 0xfffd;

// What becomes of a byte that is not UTF-8. A file does not say which code page it is in.
enum class LegacyBytes {
  kMark,  // kUnknownCharacter
  kLatin1,
};

// Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and any line ends. Drops Ctrl-Z and
// characters of no width. Throws InputError for a file that is not text.
std::shared_ptr<const Source> decode_text(std::string_view bytes, std::string name,
                                          LegacyBytes legacy = LegacyBytes::kMark);

// Removes the first character from UTF-8 text, which must not be empty. A stray byte is kUnknownCharacter.
char32_t take_character(std::string_view& text);
void append_character(std::string& text, char32_t c);
int count_characters(std::string_view text);
// Moves a place from the start of the text to its end.
void move_past(Place& place, std::string_view text);

// A space of any width, breaking or not, or a tab. Not a line end.
bool is_blank(char32_t c);

// The ASCII character that a typeset or full-width one stands for, such as '-' for a minus sign; else `c`.
char32_t plain_character(char32_t c);

// A blank for a control character, which must not reach a terminal; else `c`.
inline char32_t printable(char32_t c) { return c < ' ' || (c >= 0x7f && c < 0xa0) ? U' ' : c; }

// With ASCII letters in lower case.
std::string lowercase(std::string_view text);

// In lower case, with its dot.
inline std::string extension_of(const std::filesystem::path& file) {
  return lowercase(file.extension().string());
}

// Without blanks and line ends at either end.
std::string_view trimmed(std::string_view text);

// In single quotes, cut short if it is long, and safe to print.
std::string quoted_text(std::string_view text);

// Two names are the same if these are: it ignores case, takes '-', '_' and ' ' alike, and spells `colour`
// and `centre` the American way.
std::string canonical_name(std::string_view name);

// "; did you mean 'x'?" for the nearest of the names, or nothing if none is near.
std::string suggestion(std::string_view typed, std::span<const std::string_view> names);

// "a, b or c"
std::string alternatives(std::span<const std::string_view> names);

}  // namespace frond
