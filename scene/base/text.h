// Text as people save it, and names as people type them.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "scene/base/error.h"

namespace frond {

// Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, any line ends, and a closing Ctrl-Z.
// Bytes that are not UTF-8 are read as Windows-1252. Throws InputError for a file that is not text.
std::shared_ptr<const Source> decode_text(std::string_view bytes, std::string name);

// With ASCII letters in lower case.
std::string lowercase(std::string_view text);

std::string_view trimmed(std::string_view text);

// In single quotes, cut short if it is long, and safe to print.
std::string quoted_text(std::string_view text);

// "; did you mean 'x'?" for the nearest of the names, or nothing if none is near.
std::string suggestion(std::string_view typed, std::span<const std::string_view> names);

}  // namespace frond
