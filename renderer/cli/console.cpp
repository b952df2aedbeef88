#include "renderer/cli/console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "renderer/platform/atomic_file.h"
#include "renderer/platform/memory.h"
#include "scene/base/error.h"

namespace frond {
namespace {

// A closed or full stderr is no reason to lose a render, so this never throws.
void tell(const std::string& text) { std::fputs(text.c_str(), stderr); }

bool stderr_is_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) == 1 && !(kind && std::string_view(kind) == "dumb");
}

std::string progress_bar(double done) {
  constexpr size_t kWidth = 30;
  const auto filled = static_cast<size_t>(std::clamp(done, 0.0, 1.0) * kWidth);
  return '[' + std::string(filled, '#') + std::string(kWidth - filled, '-') + ']';
}

// Such as "40 s", "3 min 05 s" or "2 h 10 min".
std::string format_duration(double seconds) {
  const auto whole = static_cast<long long>(std::ceil(std::min(seconds, 1e12)));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

void tell_time_building(const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any woken;
  const auto start = std::chrono::steady_clock::now();
  for (std::chrono::seconds time(2);; time *= 2) {
    if (woken.wait_until(lock, stop, start + time, [&] { return stop.stop_requested(); })) return;
    tell("building, " + format_duration(static_cast<double>(time.count())) + " so far\n");
  }
}

}  // namespace

Console::Console(bool quiet) : quiet_(quiet), terminal_(stderr_is_terminal()) {}

Console::~Console() { clear_bar(); }

void Console::clear_bar() {
  if (bar_shown_) tell("\r\x1b[K");
  bar_shown_ = false;
}

void Console::note(const std::string& line) {
  clear_bar();
  tell("note: " + line + '\n');
}

void Console::start_building() {
  try {
    if (!quiet_) building_ = std::jthread(tell_time_building);
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch)
    // With no thread to spare, it builds in silence.
  }
}

void Console::status(const std::string& line) {
  stop_building();
  if (quiet_) return;
  clear_bar();
  tell(line + '\n');
  logged_ = 0;
  since_shown_.lap();
}

void Console::result(const std::string& text) { print_output(text); }

void Console::progress(double done, double seconds_left) {
  if (quiet_) return;
  const double waited = since_shown_.seconds();
  // A log gets a line for each tenth at most.
  if (terminal_ ? bar_shown_ && waited < 0.1 : waited < 5 || done < logged_ + 0.1) return;
  const std::string figures =
      fmt::format("{:3.0f}%, {} left", std::floor(done * 100), format_duration(seconds_left));
  tell(terminal_ ? fmt::format("\r{} {}\x1b[K", progress_bar(done), figures) : figures + '\n');
  bar_shown_ = terminal_;
  logged_ = done;
  since_shown_.lap();
}

int report_error(const std::exception& error) {
  const auto* input = dynamic_cast<const InputError*>(&error);
  const bool located = input && input->place().source;
  const bool starved = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
  tell(fmt::format(
      "{}{}\n", located ? "" : "render: ",
      starved ? "out of memory; lower the resolution, the detail or the number of copies" : error.what()));
  // Running out of memory under `ulimit` has the same status as being refused beforehand for needing too
  // much.
  return input || (starved && address_space_is_limited()) ? 2 : 1;
}

void print_output(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to the standard output");
  }
}

void save_or_print(const std::filesystem::path& path, std::string_view text) {
  if (path.empty()) return print_output(text);
  check_writable(path);
  write_file(path, text);
}

}  // namespace frond
