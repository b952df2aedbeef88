// A job as a command line again, for another process to do.
#pragma once

#include "renderer/tools/job/plan.h"

namespace frond {

// The words after the program's name.
std::vector<std::string> job_arguments(const Job& job, std::optional<int> threads = {});

// Spelt so that it cannot be taken for an option or a command.
std::string path_argument(const std::filesystem::path& path);

// A hash of all that decides the plan's images, in hexadecimal.
std::string digest_of(const JobPlan& plan);

}  // namespace frond
