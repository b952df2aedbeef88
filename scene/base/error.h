// Bad input, and where it stands. Any other exception is a failure while running.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>

namespace frond {

// A decoded file or command-line value: UTF-8, with lines that end in '\n'.
struct Source {
  std::string name;
  std::string text;
};

struct Place {
  std::shared_ptr<const Source> source;  // none: the input came from no file
  int line = 1;
  int column = 1;  // in characters, from 1
};

// Gives exit status 2. With a place, what() is "FILE:LINE:COLUMN: cause", the line, and a caret.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause) : InputError(Place{}, cause) {}
  InputError(const Place& place, const std::string& cause);

  const char* what() const noexcept override;
  const Place& place() const { return place_; }
  const char* cause() const { return std::runtime_error::what(); }

 private:
  struct Message;

  Place place_;
  std::shared_ptr<Message> message_;  // copies without throwing, as an exception must
};

}  // namespace frond
