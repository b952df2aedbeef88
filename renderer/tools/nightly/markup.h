// File names and messages are any bytes at all. These keep them text in JSON, XML and HTML.
#pragma once

#include <string>
#include <string_view>

namespace frond {

// UTF-8 that XML allows. Other bytes, and control characters but tab and newline, become \xNN.
std::string printable(std::string_view bytes);

// Printable, and safe between tags and in a quoted attribute.
std::string escape_markup(std::string_view bytes);

}  // namespace frond
