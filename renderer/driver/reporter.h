// Messages and progress, from a render to its user.
#pragma once

#include <string>

namespace frond {

// The base class discards everything. Calls never overlap, but may come from any thread.
class Reporter {
 public:
  virtual ~Reporter() = default;

  // What the user must know, even with -q.
  virtual void note(const std::string& /*line*/) {}

  virtual void status(const std::string& /*line*/) {}

  // Text for the user to keep or paste, as opposed to a message.
  virtual void result(const std::string& /*text*/) {}

  // The share of the present image that is done.
  virtual void progress(double /*done*/, double /*seconds_left*/) {}
};

}  // namespace frond
