// How much memory this process may take, and has taken.
#pragma once

#include <filesystem>
#include <string>

namespace frond {

// In bytes: the least that physical memory, the control group and the resource limits leave.
double available_memory();

// Infinity if there is none. `root` is where /proc and /sys are.
double control_group_limit(const std::filesystem::path& root = "/");

double peak_memory();

// Such as "340 MB" or "2.1 GB".
std::string format_bytes(double bytes);

}  // namespace frond
