// Child processes: started from a list of arguments, never through a shell, and watched.
#pragma once

#include <sys/types.h>

#include <array>
#include <filesystem>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "renderer/platform/descriptor.h"
#include "renderer/platform/stopwatch.h"

namespace frond {

struct Invocation {
  std::vector<std::string> arguments;  // the first is the program, looked for on PATH
  std::filesystem::path folder;        // empty: the current one
  std::map<std::string, std::optional<std::string>> environment;  // changes to ours; nullopt unsets
};

struct ProcessLimits {
  double seconds = std::numeric_limits<double>::infinity();  // since the start
  double memory = std::numeric_limits<double>::infinity();   // resident bytes
};

enum class Overrun { kNone, kTime, kMemory };

struct Finished {
  int status = 0;  // the exit status, or 128 + signal
  int signal = 0;  // the one that ended it, if any
  Overrun overrun = Overrun::kNone;
  std::string out;
  std::string err;
  double seconds = 0;
  double cpu_seconds = 0;
  double peak_memory = 0;  // resident bytes
};

// The child reads /dev/null. It is killed if this object, or the thread that made it, goes first.
class Process {
 public:
  // Throws std::system_error if the program cannot be started.
  explicit Process(const Invocation& command);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t id() const { return id_; }
  void send(int signal) const;

  // Gathers output for a few milliseconds at most. False once the child has ended.
  bool running();

  // Kills the child if it passes a limit. Calls `meanwhile` every few milliseconds.
  Finished wait(const ProcessLimits& limits = {}, const std::function<void()>& meanwhile = {});

  // The output that running() has gathered so far.
  const std::string& out() const { return result_.out; }
  const std::string& err() const { return result_.err; }

 private:
  bool gather(int timeout_ms);

  pid_t id_ = 0;
  bool ended_ = false;
  std::array<Descriptor, 2> pipes_;  // stdout and stderr
  Stopwatch clock_;
  double inherited_peak_ = 0;
  Finished result_;
};

// The first file of that name in the folders of PATH, whether or not it can be run. Empty if there is none.
std::filesystem::path find_on_path(const std::string& name);

inline std::filesystem::path this_program() { return std::filesystem::read_symlink("/proc/self/exe"); }

inline Finished run_command(const Invocation& command, const ProcessLimits& limits = {}) {
  return Process(command).wait(limits);
}

}  // namespace frond
