// Commands and their options. CLI11 does the work, behind this header because it is slow to compile.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace frond {

// A handle: copies name the same command. What the callbacks refer to must live until `run` returns, so keep
// a command's settings in a shared_ptr that its action holds.
class CliCommand {
 public:
  // Gets one value. An InputError from it is reported with the option's name.
  using Take = std::function<void(const std::string& value)>;
  enum class Times { kAtMostOnce, kOnce, kAny, kAtLeastOnce };

  CliCommand(const std::string& name, const std::string& description, const std::string& version);

  CliCommand subcommand(const std::string& name, const std::string& description);

  // `names` is like "-o,--output", and `value` like "FILE".
  void option(const std::string& names, const std::string& value, const std::string& help, Take take,
              Times times = Times::kAtMostOnce);
  void flag(const std::string& names, const std::string& help, bool& target);
  void flag(const std::string& names, const std::string& help, std::function<void()> given);
  void positional(const std::string& name, const std::string& help, Take take, Times times = Times::kOnce);

  // Lets the option `other` stand in for a required positional.
  void required_unless(const std::string& positional, const std::string& other);

  // In the help: the heading of the options added from now on, and text for the end.
  void heading(const std::string& title);
  void footer(const std::string& text);

  // Runs once all the options are taken, and returns the exit status.
  void action(std::function<int()> run);

  // Parses the words after the program's name, and runs the action of the command that they choose.
  // Bad usage throws InputError.
  int run(const std::vector<std::string>& arguments);

  // What `run` was given, for an action that starts the program again.
  const std::vector<std::string>& arguments() const;

 private:
  struct Tree;
  CliCommand(Tree* tree, size_t node) : tree_(tree), node_(node) {}

  std::shared_ptr<Tree> owned_;  // by the root alone; an action must capture `arguments()`, not the root
  Tree* tree_;
  size_t node_ = 0;
};

}  // namespace frond
