#include "renderer/platform/interrupt.h"

#include <unistd.h>

#include <atomic>
#include <string_view>

namespace frond {
namespace {

constexpr std::array kInterruptSignals{SIGINT, SIGTERM};

std::atomic<bool> interrupt_came = false;  // a signal handler can reach nothing but a global

void remember_interrupt(int) { interrupt_came = true; }

void exit_on_interrupt(int) {
  constexpr std::string_view kMessage = "\nrender: interrupted\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  _exit(1);
}

}  // namespace

InterruptGuard::InterruptGuard(Response response) {
  interrupt_came = false;
  struct sigaction action{};
  action.sa_handler = response == Response::kExit ? exit_on_interrupt : remember_interrupt;
  action.sa_flags = SA_RESTART;
  for (size_t i = 0; i < previous_.size(); ++i) sigaction(kInterruptSignals[i], &action, &previous_[i]);
}

InterruptGuard::~InterruptGuard() {
  for (size_t i = 0; i < previous_.size(); ++i) sigaction(kInterruptSignals[i], &previous_[i], nullptr);
}

bool InterruptGuard::interrupted() { return interrupt_came; }

}  // namespace frond
