// Messages on stderr: a progress bar on a terminal, and a few plain lines in a log.
#pragma once

#include <exception>
#include <filesystem>
#include <string>
#include <string_view>
#include <thread>

#include "renderer/driver/reporter.h"
#include "renderer/platform/stopwatch.h"

namespace frond {

class Console : public Reporter {
 public:
  explicit Console(bool quiet);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() override;

  void note(const std::string& line) override;
  void status(const std::string& line) override;
  void result(const std::string& text) override;
  void progress(double done, double seconds_left) override;

  // Building cannot tell how far it has come. If it takes long, a line gives the time so far whenever that
  // has doubled. The next status stops this too.
  void start_building();
  void stop_building() { building_ = {}; }

 private:
  void clear_bar();

  bool quiet_;
  bool terminal_;
  bool bar_shown_ = false;
  double logged_ = 0;  // the progress that was last printed
  Stopwatch since_shown_;
  std::jthread building_;
};

// Prints the error, and returns the exit status that it calls for.
int report_error(const std::exception& error);

// Writes to stdout, and throws if that fails.
void print_output(std::string_view text);

// To the file, or with an empty path to stdout.
void save_or_print(const std::filesystem::path& path, std::string_view text);

}  // namespace frond
