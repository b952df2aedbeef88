#include "tests/support/services.h"

#include <fmt/core.h>
#include <netinet/in.h>
#include <pwd.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <csignal>
#include <cstring>
#include <random>

namespace frond::test {
namespace {

// Two that were free a moment ago.
std::array<int, 2> free_ports() {
  std::array<Descriptor, 2> sockets;
  std::array<int, 2> ports{};
  for (size_t i = 0; i < ports.size(); ++i) {
    sockets[i] = Descriptor(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
    sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    if (bind(sockets[i].get(), generic, size) != 0 || getsockname(sockets[i].get(), generic, &size) != 0) {
      throw std::runtime_error("there is no free port on 127.0.0.1");
    }
    ports[i] = ntohs(address.sin_port);
  }
  return ports;
}

std::string slurm_settings(const std::string& folder) {
  const std::array<int, 2> ports = free_ports();
  return fmt::format(R"(ClusterName=frond
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={1}
SlurmdPort={2}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={3}
SlurmdUser={3}
AuthInfo=socket={0}/munge.socket,cred_expire=5
StateSaveLocation={0}/state
SlurmdSpoolDir={0}/spool
SlurmctldPidFile={0}/slurmctld.pid
SlurmdPidFile={0}/slurmd.pid
SlurmctldLogFile={0}/slurmctld.log
SlurmdLogFile={0}/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=node Default=YES State=UP
)",
                     folder, ports[0], ports[1], getpwuid(getuid())->pw_name);
}

std::string random_key() {
  std::random_device random;
  std::string key(128, '\0');
  for (char& byte : key) byte = static_cast<char>(random());
  return key;
}

}  // namespace

Cluster::Cluster() {
  namespace fs = std::filesystem;
  const std::string at = folder_.path();
  fs::permissions(at, fs::perms::group_exec | fs::perms::others_exec,
                  fs::perm_options::add);  // munged insists
  fs::permissions(folder_.write("munge.key", random_key()), fs::perms::owner_read);
  fs::create_directory(folder_ / "state");
  fs::create_directory(folder_ / "spool");
  const std::string settings = folder_.write("slurm.conf", slurm_settings(at));

  daemons_.emplace_back(Invocation{{"/usr/sbin/munged", "--foreground", "--key-file=" + at + "/munge.key",
                                    "--socket=" + at + "/munge.socket", "--pid-file=" + at + "/munge.pid",
                                    "--seed-file=" + at + "/munge.seed"}});
  const auto all_alive = [&] {
    for (Process& daemon : daemons_) {
      if (!daemon.running()) throw std::runtime_error("the test's Slurm did not start: " + daemon.err());
    }
    return true;
  };
  eventually([&] { return all_alive() && fs::exists(folder_ / "munge.socket"); });
  daemons_.emplace_front(Invocation{{"/usr/sbin/slurmctld", "-D", "-f", settings}});
  daemons_.emplace_front(Invocation{{"/usr/sbin/slurmd", "-D", "-N", "node", "-f", settings}});
  if (!eventually(
          [&] { return all_alive() && run({{"sinfo", "--noheader", "--format=%t"}}).out == "idle\n"; })) {
    throw std::runtime_error("the test's Slurm node never became idle: " + folder_.read("slurmd.log"));
  }
}

Cluster::~Cluster() {
  try {
    run({{"scancel", "--partition=main"}});
    drain();
  } catch (const std::exception& error) {
    fmt::print(stderr, "cannot empty the test's Slurm queue: {}\n", error.what());
  }
  for (const Process& daemon : daemons_) daemon.send(SIGKILL);
}

Finished Cluster::run(Invocation command) const {
  command.environment["SLURM_CONF"] = folder_ / "slurm.conf";
  return run_command(command, kPatience);
}

std::string Cluster::queue() const {
  const Finished listed = run({{"squeue", "--noheader", "--array", "--format=%i %T"}});
  if (listed.status != 0) throw std::runtime_error(listed.err);
  return listed.out;
}

bool Cluster::drain() const {
  return eventually([&] {
    usleep(100'000);
    return queue().empty();
  });
}

std::string Cluster::describe(const std::string& job) const {
  return run({{"scontrol", "show", "job", job}}).out;
}

VirtualDisplay::VirtualDisplay()
    : server_({{"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "640x480x24",
                "-fbdir", folder_.path()}}) {
  eventually([&] { return !server_.running() || server_.out().ends_with('\n'); });
  if (!server_.running()) throw std::runtime_error("Xvfb did not start: " + server_.err());
  name_ = ":" + std::to_string(std::stoi(server_.out()));
}

VirtualDisplay::~VirtualDisplay() {
  server_.send(SIGTERM);  // so that it removes its socket
  waitid(P_PID, static_cast<id_t>(server_.id()), nullptr, WEXITED | WNOWAIT);
}

Invocation VirtualDisplay::on_display(Invocation command) const {
  command.environment["DISPLAY"] = name_;
  command.environment["SDL_VIDEODRIVER"] = "x11";
  return command;
}

std::string VirtualDisplay::xdotool(std::vector<std::string> arguments) const {
  arguments.insert(arguments.begin(), "xdotool");
  return run_command(on_display({arguments}), kPatience).out;
}

// The screen is an XWD file: a header, then rows of 32-bit pixels.
unsigned VirtualDisplay::pixel(int x, int y) const {
  const std::string screen = folder_.read("Xvfb_screen0");
  unsigned value = 0;
  std::memcpy(&value, &screen[screen.size() - static_cast<size_t>(4 * ((480 - y) * 640 - x))], sizeof value);
  return value & 0xffffff;
}

}  // namespace frond::test
