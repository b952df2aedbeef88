// `render merge`
#include "renderer/cli/commands.h"
#include "renderer/cli/console.h"
#include "renderer/cli/options.h"
#include "renderer/driver/driver.h"
#include "renderer/image/image_file.h"
#include "renderer/image/part_file.h"

namespace frond {
namespace {

struct MergeRequest {
  std::vector<std::filesystem::path> parts;
  std::vector<std::filesystem::path> outputs;
  bool denoise = false;
  RunOptions run;
};

int merge_files(const MergeRequest& request) {
  Console console(request.run.quiet);
  for (const std::filesystem::path& output : request.outputs) image_format(output);
  check_outputs(request.outputs, request.parts);
  std::vector<Part> read;
  read.reserve(request.parts.size());
  for (const std::filesystem::path& path : request.parts) {
    Part& part = read.emplace_back(read_part(path));
    part.record.denoise = part.record.denoise || request.denoise;
    const Aovs& aovs = part.film.layout().aovs;
    if (part.record.denoise && !(aovs.albedo && aovs.normal)) {
      throw InputError(part.name +
                       " lacks the albedo and normals that denoising needs; render it with --denoise");
    }
    if (part.record.denoise && read.size() == 1) require_denoiser(console);
  }
  Part merged = merge_parts(std::move(read));
  for (const std::filesystem::path& output : request.outputs) {
    check_format(output, merged.film.layout());
    check_capacity(output, merged.film.layout().window);
  }
  if (merged.record.denoise) denoise_film(merged.film, console);
  write_images(request.outputs, merged.film, merged.record);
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
  command.action(
      [request] { return status_with_threads(request->run.threads, [&] { return merge_files(*request); }); });
}

}  // namespace frond
