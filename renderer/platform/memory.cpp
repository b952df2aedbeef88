#include "renderer/platform/memory.h"

#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "renderer/platform/control_group.h"
#include "scene/base/geometry.h"

namespace frond {
namespace {

// A line of /proc/PROCESS/status, in bytes.
double status_bytes(std::string_view key, const std::string& process = "self") {
  std::ifstream status("/proc/" + process + "/status");
  double kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == key && status >> kilobytes) break;
  }
  return kilobytes * 1024;
}

double resource_limit(int resource) {
  rlimit limit{};
  const bool limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return limited ? static_cast<double>(limit.rlim_cur) : kInfinity;
}

double address_space_left() {
  return std::min(resource_limit(RLIMIT_AS) - status_bytes("VmSize:"),
                  resource_limit(RLIMIT_DATA) - status_bytes("VmData:"));
}

}  // namespace

double available_memory() {
  const double physical =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return std::max(0.0, std::min(std::min(physical, control_group_memory()) - status_bytes("RssAnon:"),
                                address_space_left()));
}

bool address_space_is_limited() { return address_space_left() < kInfinity; }

int fit_threads_to_limits(int wanted) {
  constexpr double kShareForThreads = 0.125;
  constexpr double kPerThread = 8e6;    // TBB's stack, and its allocators' blocks
  constexpr double kLeftPerHeap = 2e9;  // each reserves 64 MB at a time
  const double left = address_space_left();
  if (left == kInfinity) return wanted;
#ifdef M_ARENA_MAX
  mallopt(M_ARENA_MAX, static_cast<int>(std::clamp(left / kLeftPerHeap, 1.0, 1024.0)));
#endif
  return static_cast<int>(std::clamp(kShareForThreads * left / kPerThread, 1.0, 1.0 * wanted));
}

double peak_memory(const std::string& process) { return status_bytes("VmHWM:", process); }

std::string format_bytes(double bytes) {
  if (bytes >= 999.5e6) return fmt::format("{:.1f} GB", bytes / 1e9);
  if (bytes >= 999.5e3) return fmt::format("{:.{}f} MB", bytes / 1e6, bytes < 9.95e6 ? 1 : 0);
  return fmt::format("{:.0f} kB", std::ceil(bytes / 1e3));
}

}  // namespace frond
