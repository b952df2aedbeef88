#include "renderer/tools/nightly/markup.h"

#include <fmt/core.h>

#include "scene/base/text.h"

namespace frond {

std::string printable(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const std::string_view before = bytes;
    const char32_t c = take_character(bytes);
    const std::string_view taken = before.substr(0, before.size() - bytes.size());
    const bool control = (c < 0x20 && c != '\t' && c != '\n') || (c >= 0x7f && c < 0xa0);
    if (control || c == 0xfffe || c == 0xffff || (c == kUnknownCharacter && taken.size() == 1)) {
      for (const char byte : taken) text += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
    } else {
      text += taken;
    }
  }
  return text;
}

std::string escape_markup(std::string_view bytes) {
  // Tab and newline too, since an XML attribute would turn them into blanks.
  constexpr std::string_view kSpecial = "&<>\"'\t\n";
  std::string text;
  for (const char c : printable(bytes)) {
    text += kSpecial.find(c) == std::string_view::npos ? std::string(1, c) : fmt::format("&#{};", int{c});
  }
  return text;
}

}  // namespace frond
