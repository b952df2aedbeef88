#include "scene/base/error.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <string_view>

namespace frond {
namespace {

std::string_view line_of(std::string_view text, int number) {
  for (int line = 1; line < number; ++line) {
    const size_t end = text.find('\n');
    if (end == std::string_view::npos) return {};
    text.remove_prefix(end + 1);
  }
  return text.substr(0, text.find('\n'));
}

// The part of the line around the column, and a caret under the column.
std::string excerpt(std::string_view line, int column) {
  constexpr int kBefore = 80;
  constexpr int kAfter = 40;
  const int first = std::max(1, column - kBefore);
  std::string shown;
  int at = 0;
  for (const char c : line) {
    const auto byte = static_cast<unsigned char>(c);
    if ((byte & 0xc0) != 0x80) ++at;
    if (at > column + kAfter) break;
    // Control characters from a file must not reach the terminal.
    if (at >= first) shown += byte < 0x20 || byte == 0x7f ? ' ' : c;
  }
  return fmt::format("  {}\n  {:>{}}", shown, '^', std::max(1, column - first + 1));
}

std::string located(const Place& place, const std::string& cause) {
  if (!place.source) return cause;
  return fmt::format("{}:{}:{}: {}\n{}", place.source->name, place.line, place.column, cause,
                     excerpt(line_of(place.source->text, place.line), place.column));
}

}  // namespace

// The text of what(), made on first use: finding the line scans the file, and an .ifs library may have
// thousands of errors.
struct InputError::Message {
  std::once_flag made;
  std::string text;
};

InputError::InputError(const Place& place, const std::string& cause)
    : std::runtime_error(cause), place_(place), message_(std::make_shared<Message>()) {}

const char* InputError::what() const noexcept {
  if (!message_) return cause();
  std::call_once(message_->made, [&] { message_->text = located(place_, cause()); });
  return message_->text.c_str();
}

}  // namespace frond
