#include "renderer/platform/control_group.h"

#include <algorithm>
#include <cmath>
#include <fstream>

#include "scene/base/geometry.h"

namespace frond {
namespace {

// A word of a group's file, from 0. Infinity for "max", -1 or a missing file.
double group_figure(const std::filesystem::path& file, int word = 0) {
  std::ifstream in(file);
  double value = 0;
  for (int i = 0; i <= word; ++i) in >> value;
  return in && value >= 0 ? value : kInfinity;
}

// The least `limit_in(folder)` over this process's group and all above it, since their limits hold too.
template <class ReadLimit>
double least_group_limit(const std::filesystem::path& root, const std::string& controller,
                         ReadLimit limit_in) {
  std::ifstream groups(root / "proc/self/cgroup");
  double least = kInfinity;
  for (std::string id, controllers, group; std::getline(groups, id, ':') &&
                                           std::getline(groups, controllers, ':') &&
                                           std::getline(groups, group);) {
    if (!controllers.empty() && (',' + controllers + ',').find(',' + controller + ',') == std::string::npos)
      continue;
    // Version 1 mounts its controllers under their joined names, and usually links each name to that.
    for (const std::string& mount : {controllers, controllers.empty() ? "" : controller}) {
      for (auto path = std::filesystem::path(group).relative_path();; path = path.parent_path()) {
        least = std::min(least, limit_in(root / "sys/fs/cgroup" / mount / path));
        if (path.empty()) break;
      }
    }
  }
  return least;
}

double cores_in_quota(double quota, double period) { return period < kInfinity ? quota / period : kInfinity; }

}  // namespace

double control_group_memory(const std::filesystem::path& root) {
  return least_group_limit(root, "memory", [](const std::filesystem::path& group) {
    return std::min(group_figure(group / "memory.max"), group_figure(group / "memory.limit_in_bytes"));
  });
}

int threads_within_quota(int cores, const std::filesystem::path& root) {
  const double quota = least_group_limit(root, "cpu", [](const std::filesystem::path& group) {
    return std::min(
        cores_in_quota(group_figure(group / "cpu.max"), group_figure(group / "cpu.max", 1)),
        cores_in_quota(group_figure(group / "cpu.cfs_quota_us"), group_figure(group / "cpu.cfs_period_us")));
  });
  return static_cast<int>(std::clamp(std::ceil(quota), 1.0, 1.0 * cores));
}

}  // namespace frond
