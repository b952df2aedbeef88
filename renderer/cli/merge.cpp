// `render merge`
#include "renderer/driver/merge.h"

#include "renderer/cli/commands.h"
#include "renderer/cli/console.h"
#include "renderer/cli/options.h"

namespace frond {
namespace {

struct MergeRequest {
  std::vector<std::filesystem::path> parts;
  std::vector<std::filesystem::path> outputs;
  bool denoise = false;
  RunOptions run;
};

int run_merge_request(const MergeRequest& request) {
  Console console(request.run.quiet);
  with_threads(request.run.threads,
               [&] { merge_files(request.parts, request.outputs, request.denoise, console); });
  for (const std::filesystem::path& path : request.outputs) console.status("wrote " + path.string());
  return 0;
}

}  // namespace

void add_merge_command(CliCommand& program) {
  const auto request = std::make_shared<MergeRequest>();
  CliCommand command = program.subcommand("merge", "Put shards or crops together");
  command.positional("PART", "The EXR files of all the parts, in any order", append_path(request->parts),
                     CliCommand::Times::kAtLeastOnce);
  command.option("-o,--output", "FILE", "An .exr, .png or .jpg; repeatable", append_path(request->outputs),
                 CliCommand::Times::kAtLeastOnce);
  command.flag("--denoise", "Denoise, even if the parts do not ask for it", request->denoise);
  add_run_options(command, request->run);
  command.action([request] { return run_merge_request(*request); });
}

}  // namespace frond
