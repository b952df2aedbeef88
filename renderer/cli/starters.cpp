// `render new` and `render schema`
#include "renderer/cli/commands.h"
#include "renderer/cli/console.h"
#include "renderer/cli/options.h"
#include "scene/base/assets.h"
#include "scene/base/text.h"
#include "scene/yaml/load.h"

namespace frond {
namespace {

struct NewRequest {
  std::string name = "starter";
  std::filesystem::path output;
};

// A species is a template too.
std::vector<Asset> all_templates() {
  std::vector<Asset> all = assets_in("templates");
  std::ranges::copy(assets_in("plants"), std::back_inserter(all));
  return all;
}

std::string template_names() {
  std::string names;
  for (const Asset& asset : all_templates()) names.append(names.empty() ? "" : ", ").append(asset.stem());
  return names;
}

std::string_view template_text(const std::string& name) {
  for (const Asset& asset : all_templates()) {
    if (asset.stem() == lowercase(name)) return asset.bytes;
  }
  const char* hint = name.find('.') == std::string::npos ? "" : " (to name the new file, use -o)";
  throw InputError("there is no template " + quoted_text(name) + hint + "; expected one of " +
                   template_names());
}

int write_template(const NewRequest& request) {
  const std::string_view text = template_text(request.name);
  std::error_code unknown;
  if (std::filesystem::is_regular_file(request.output, unknown)) {
    throw InputError(request.output.string() + " exists already, and is left as it is");
  }
  save_or_print(request.output, text);
  return 0;
}

}  // namespace

void add_new_command(CliCommand& program) {
  const auto request = std::make_shared<NewRequest>();
  CliCommand command = program.subcommand("new", "Write a commented scene to start from");
  command.positional(
      "TEMPLATE", "One of " + template_names() + " (default: " + request->name + ")",
      [&name = request->name](const std::string& text) { name = text; }, CliCommand::Times::kAtMostOnce);
  command.option("-o,--output", "FILE", "A new file (default: standard output)", store_path(request->output));
  command.action([request] { return write_template(*request); });
}

void add_schema_command(CliCommand& program) {
  const auto output = std::make_shared<std::filesystem::path>();
  CliCommand command = program.subcommand("schema", "Write the JSON Schema of scene files, for editors");
  command.option("-o,--output", "FILE", "The file (default: standard output)", store_path(*output));
  command.action([output] {
    save_or_print(*output, scene_schema());
    return 0;
  });
}

}  // namespace frond
