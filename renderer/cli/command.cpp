#include "renderer/cli/command.h"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "renderer/cli/console.h"
#include "scene/base/error.h"
#include "scene/base/text.h"

namespace frond {
namespace {

// CLI11's help, without its marks for types and repeats.
class PlainHelp : public CLI::Formatter {
 public:
  PlainHelp() { column_width(30); }

  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_positional() || option->get_items_expected_max() == 0 ? ""
                                                                             : " " + option->get_type_name();
  }
};

void set_times(CLI::Option& option, CliCommand::Times times) {
  using enum CliCommand::Times;
  option.required(times == kOnce || times == kAtLeastOnce);
  if (times == kOnce || times == kAtMostOnce) return;
  option.multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (option.get_positional()) option.expected(1, -1)->allow_extra_args();
}

CLI::callback_t taking_each(const std::string& names, CliCommand::Take take) {
  return [name = names.substr(names.rfind(',') + 1), take = std::move(take)](const CLI::results_t& values) {
    for (const std::string& value : values) {
      try {
        if (value.empty()) throw InputError("expected a value");
        take(value);
      } catch (const InputError& error) {
        if (error.place().source) throw;
        throw InputError(name + " " + quoted_text(value) + ": " + error.cause());
      }
    }
    return true;
  };
}

std::string full_name(const CLI::App& app) {
  return app.get_parent() ? full_name(*app.get_parent()) + " " + app.get_name() : app.get_name();
}

CLI::App& chosen_command(CLI::App& app) {
  const std::vector<CLI::App*> chosen = app.get_subcommands();
  return chosen.empty() ? app : chosen_command(*chosen.front());
}

[[noreturn]] void refuse_usage(const CLI::App& app, const std::string& cause) {
  throw InputError(cause + "\nRun '" + full_name(app) + " --help' for the usage.");
}

// In `render -q check x`, the -q would be taken for a render that never happens.
void refuse_early_options(const CLI::App& command) {
  for (const CLI::App* app = command.get_parent(); app; app = app->get_parent()) {
    if (app->parse_order().empty()) continue;
    refuse_usage(command, app->parse_order().front()->get_name() + " is not expected with '" +
                              full_name(command) + "'");
  }
}

std::string nearest_command(const CLI::App& app, const std::string& word) {
  std::vector<std::string_view> names;
  for (const CLI::App* command : app.get_subcommands({})) names.emplace_back(command->get_name());
  return std::find(names.begin(), names.end(), word) == names.end() ? suggestion(word, names) : "";
}

// Otherwise `render chek` would be told that there is no such scene.
void refuse_mistyped_command(const CLI::App& root, const std::string& word) {
  std::error_code unknown;
  if (word.starts_with('-') || word.find('.') != std::string::npos || std::filesystem::exists(word, unknown))
    return;
  const std::string hint = nearest_command(root, word);
  if (!hint.empty()) refuse_usage(root, "there is no file or command " + quoted_text(word) + hint);
}

std::string unexpected_word(const CLI::App& app, const std::string& word) {
  if (!word.starts_with('-')) return "unexpected argument " + quoted_text(word) + nearest_command(app, word);
  std::vector<std::string> names;
  for (const CLI::Option* option : app.get_options()) {
    for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
  }
  return "unknown option " + quoted_text(word) +
         suggestion(word.substr(0, word.find('=')),
                    std::vector<std::string_view>(names.begin(), names.end()));
}

}  // namespace

struct CliCommand::Tree {
  struct Node {
    CLI::App* app;
    std::function<int()> action;
  };

  CLI::App root;
  std::vector<Node> nodes{{&root}};
  std::vector<std::string> arguments;
};

CliCommand::CliCommand(const std::string& name, const std::string& description, const std::string& version)
    : owned_(std::make_shared<Tree>()), tree_(owned_.get()) {
  CLI::App& root = tree_->root;
  root.name(name)->description(description)->formatter(std::make_shared<PlainHelp>());
  root.require_subcommand(0, 1)->group("Commands");
  root.set_help_flag("-h,--help", "Print this help");
  root.set_version_flag("--version", version, "Print the version");
}

CliCommand CliCommand::subcommand(const std::string& name, const std::string& description) {
  CLI::App* app = tree_->nodes[node_].app->add_subcommand(name, description);
  app->footer("")->option_defaults()->group("Options");
  app->get_help_ptr()->group("Options");
  tree_->nodes.push_back({app});
  return {tree_, tree_->nodes.size() - 1};
}

void CliCommand::option(const std::string& names, const std::string& value, const std::string& help,
                        Take take, Times times) {
  CLI::App& app = *tree_->nodes[node_].app;
  set_times(*app.add_option(names, taking_each(names, std::move(take)), help)->type_name(value), times);
}

void CliCommand::flag(const std::string& names, const std::string& help, bool& target) {
  flag(names, help, [&target] { target = true; });
}

void CliCommand::flag(const std::string& names, const std::string& help, std::function<void()> given) {
  tree_->nodes[node_].app->add_flag_callback(names, std::move(given), help)->disable_flag_override();
}

void CliCommand::positional(const std::string& name, const std::string& help, Take take, Times times) {
  option(name, "", help, std::move(take), times);
}

void CliCommand::required_unless(const std::string& positional, const std::string& other) {
  CLI::App& app = *tree_->nodes[node_].app;
  // CLI11 checks the requirements after it has passed on the values.
  app.get_option(other)->each(
      [waived = app.get_option(positional)](const std::string&) { waived->required(false); });
}

void CliCommand::heading(const std::string& title) {
  tree_->nodes[node_].app->option_defaults()->group(title);
}

void CliCommand::footer(const std::string& text) { tree_->nodes[node_].app->footer(text); }

void CliCommand::action(std::function<int()> run) { tree_->nodes[node_].action = std::move(run); }

const std::vector<std::string>& CliCommand::arguments() const { return tree_->arguments; }

int CliCommand::run(const std::vector<std::string>& arguments) {
  CLI::App& root = tree_->root;
  tree_->arguments = arguments;
  if (!arguments.empty()) refuse_mistyped_command(root, arguments.front());
  try {
    root.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::CallForHelp&) {
    const CLI::App& command = chosen_command(root);
    print_output(command.help(command.get_parent() ? full_name(*command.get_parent()) : ""));
    return 0;
  } catch (const CLI::CallForVersion& version) {
    print_output(std::string(version.what()) + "\n");
    return 0;
  } catch (const CLI::ParseError& error) {
    const CLI::App& command = chosen_command(root);
    const std::vector<std::string> extra = root.remaining(true);
    refuse_usage(command, extra.empty() ? error.what() : unexpected_word(command, extra.front()));
  }
  const CLI::App& command = chosen_command(root);
  refuse_early_options(command);
  const auto node = std::find_if(tree_->nodes.begin(), tree_->nodes.end(),
                                 [&](const Tree::Node& candidate) { return candidate.app == &command; });
  if (!node->action) refuse_usage(command, "'" + full_name(command) + "' needs a command");
  return node->action();
}

}  // namespace frond
