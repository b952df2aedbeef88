#include "renderer/platform/process.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <sstream>
#include <system_error>

#include "renderer/platform/memory.h"

namespace frond {
namespace {

constexpr int kWatchIntervalMs = 5;

struct Pipe {
  Descriptor read;
  Descriptor write;
};

Pipe open_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

std::vector<std::string> environment_of(const Invocation& command) {
  std::vector<std::string> entries;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    if (!command.environment.contains(text.substr(0, text.find('=')))) entries.push_back(text);
  }
  for (const auto& [name, value] : command.environment) {
    if (value) entries.push_back(name + "=" + *value);
  }
  return entries;
}

std::vector<char*> null_terminated(std::vector<std::string>& strings) {
  std::vector<char*> pointers(strings.size() + 1, nullptr);
  std::transform(strings.begin(), strings.end(), pointers.begin(), [](std::string& s) { return s.data(); });
  return pointers;
}

double seconds_in(const timeval& time) {
  return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
}

// Runs between fork and exec, where nothing may allocate. Returns only on failure, with errno set.
void become_program(char** arguments, char** environment, const char* folder, int out, int err) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // A shell ignores SIGINT in its background jobs, and their children would inherit that.
  for (const int signal : {SIGINT, SIGTERM, SIGPIPE}) std::signal(signal, SIG_DFL);
  const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
  if (dup2(nothing, STDIN_FILENO) < 0 || dup2(out, STDOUT_FILENO) < 0 || dup2(err, STDERR_FILENO) < 0) return;
  if (*folder != '\0' && chdir(folder) != 0) return;
  execvpe(arguments[0], arguments, environment);
}

}  // namespace

Process::Process(const Invocation& command) {
  std::vector<std::string> arguments = command.arguments;
  std::vector<std::string> environment = environment_of(command);
  std::vector<char*> argv = null_terminated(arguments);
  std::vector<char*> envp = null_terminated(environment);
  const std::string failure = "cannot run " + arguments.at(0);
  Pipe out = open_pipe();
  Pipe err = open_pipe();
  Pipe exec_error = open_pipe();  // closed by a successful exec; otherwise it carries errno

  id_ = fork();
  if (id_ < 0) throw std::system_error(errno, std::generic_category(), failure);
  if (id_ == 0) {
    become_program(argv.data(), envp.data(), command.folder.c_str(), out.write.get(), err.write.get());
    const int cause = errno;
    _exit(write(exec_error.write.get(), &cause, sizeof cause) > 0 ? 127 : 126);
  }
  exec_error.write = Descriptor();
  if (int cause = 0; TEMP_FAILURE_RETRY(read(exec_error.read.get(), &cause, sizeof cause)) > 0) {
    waitpid(id_, nullptr, 0);
    throw std::system_error(cause, std::generic_category(), failure);
  }
  pipes_ = {std::move(out.read), std::move(err.read)};
  inherited_peak_ = peak_memory();
}

Process::~Process() {
  if (ended_) return;
  kill(id_, SIGKILL);
  TEMP_FAILURE_RETRY(waitpid(id_, nullptr, 0));
}

void Process::send(int signal) const {
  if (!ended_) kill(id_, signal);
}

bool Process::gather(int timeout_ms) {
  std::array<pollfd, 2> waiting{{{pipes_[0].get(), POLLIN, 0}, {pipes_[1].get(), POLLIN, 0}}};
  if (poll(waiting.data(), waiting.size(), timeout_ms) <= 0) return false;
  for (size_t i = 0; i < waiting.size(); ++i) {
    if (waiting[i].revents == 0) continue;
    std::array<char, 16384> buffer{};
    const ssize_t count = read(waiting[i].fd, buffer.data(), buffer.size());
    if (count > 0) (i == 0 ? result_.out : result_.err).append(buffer.data(), static_cast<size_t>(count));
    if (count == 0) pipes_[i] = Descriptor();
  }
  return true;
}

bool Process::running() {
  if (ended_) return false;
  result_.peak_memory = std::max(result_.peak_memory, peak_memory(std::to_string(id_)));
  gather(kWatchIntervalMs);
  int status = 0;
  rusage usage{};
  const pid_t reaped = wait4(id_, &status, WNOHANG, &usage);
  if (reaped == 0) return true;
  ended_ = true;
  if (reaped < 0) throw std::system_error(errno, std::generic_category(), "cannot wait for a child process");

  while (gather(0)) {
  }
  result_.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  result_.status = result_.signal != 0 ? 128 + result_.signal : WEXITSTATUS(status);
  result_.seconds = clock_.seconds();
  result_.cpu_seconds = seconds_in(usage.ru_utime) + seconds_in(usage.ru_stime);
  // The kernel's figure starts from our own size at the fork, so it is the child's only when it is larger.
  const double reported = 1024 * static_cast<double>(usage.ru_maxrss);
  if (reported > inherited_peak_) result_.peak_memory = reported;
  return false;
}

Finished Process::wait(const ProcessLimits& limits, const std::function<void()>& meanwhile) {
  while (running()) {
    if (meanwhile) meanwhile();
    if (result_.overrun != Overrun::kNone) continue;
    if (clock_.seconds() > limits.seconds) result_.overrun = Overrun::kTime;
    if (result_.peak_memory > limits.memory) result_.overrun = Overrun::kMemory;
    if (result_.overrun != Overrun::kNone) send(SIGKILL);
  }
  return result_;
}

std::filesystem::path find_on_path(const std::string& name) {
  const char* const path = std::getenv("PATH");
  std::istringstream folders(path ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::filesystem::path file = std::filesystem::path(folder) / name;
    if (access(file.c_str(), F_OK) == 0) return file;
  }
  return {};
}

}  // namespace frond
