// How much memory this process may take, and has taken.
#pragma once

#include <string>

namespace frond {

// In bytes: the least that physical memory, the control group and the resource limits leave.
double available_memory();

// Whether `ulimit -v` or `ulimit -d` holds. They count memory that is only reserved, such as threads' stacks.
bool address_space_is_limited();

// How many of the threads fit under such a limit; TBB aborts if it cannot start one. Also keeps malloc from
// reserving a heap for each.
int fit_threads_to_limits(int wanted);

// Resident bytes, of the process with that name under /proc. Zero once it has ended.
double peak_memory(const std::string& process = "self");

// Such as "340 MB" or "2.1 GB".
std::string format_bytes(double bytes);

}  // namespace frond
