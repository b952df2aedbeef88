// SIGINT and SIGTERM.
#pragma once

#include <array>
#include <csignal>

namespace frond {

// While it lives, the two signals are handled as it says. Guards nest.
class InterruptGuard {
 public:
  enum class Response {
    kRemember,  // for the program to stop where it can save its work
    kExit,      // at once, with a message and status 1
  };

  explicit InterruptGuard(Response response);
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

  // Whether a signal has come since the latest guard was made.
  static bool interrupted();

 private:
  std::array<struct sigaction, 2> previous_{};
};

}  // namespace frond
