// The limits that containers and schedulers set through Linux's control groups, version 1 or 2. `root` is
// where /proc and /sys are.
#pragma once

#include <filesystem>

namespace frond {

// In bytes. Infinity if there is no limit.
double control_group_memory(const std::filesystem::path& root = "/");

// `cores`, or the CPU quota rounded up if that is less. TBB does not read the quota, and threads beyond it
// are only throttled.
int threads_within_quota(int cores, const std::filesystem::path& root = "/");

}  // namespace frond
