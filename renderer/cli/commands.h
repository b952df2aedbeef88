// The program's commands. To add one, declare it here and call it in program.cpp.
#pragma once

#include "renderer/cli/command.h"

namespace frond {

void add_render_options(Command& program);
void add_check_command(Command& program);
void add_info_command(Command& program);
void add_ifs_command(Command& program);
void add_merge_command(Command& program);
void add_new_command(Command& program);
void add_schema_command(Command& program);

// All of main: runs the command, reports any exception, and returns the exit status.
int run_program(const std::vector<std::string>& arguments);

}  // namespace frond
