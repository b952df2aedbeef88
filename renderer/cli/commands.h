// The program's commands. To add one, declare it here and call it in program.cpp.
#pragma once

#include "renderer/cli/command.h"

namespace frond {

void add_render_options(CliCommand& program);
void add_check_command(CliCommand& program);
void add_info_command(CliCommand& program);
void add_export_command(CliCommand& program);
void add_fit_command(CliCommand& program);
void add_ifs_command(CliCommand& program);
void add_merge_command(CliCommand& program);
void add_mutate_command(CliCommand& program);
void add_new_command(CliCommand& program);
void add_nightly_command(CliCommand& program);
void add_view_command(CliCommand& program);
void add_schema_command(CliCommand& program);

// All of main: runs the command, reports any exception, and returns the exit status.
int run_command_line(const std::vector<std::string>& arguments);

}  // namespace frond
