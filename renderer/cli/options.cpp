#include "renderer/cli/options.h"

#include <fmt/core.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <thread>

#include "renderer/cli/console.h"
#include "renderer/driver/animation.h"
#include "renderer/platform/control_group.h"
#include "renderer/platform/interrupt.h"
#include "renderer/platform/memory.h"
#include "renderer/platform/stopwatch.h"
#include "scene/base/limits.h"
#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/yaml/load.h"

namespace frond {
namespace {

constexpr int kMostThreads = 1024;

std::vector<std::string> split_at(std::string_view text, std::string_view separator) {
  std::vector<std::string> fields;
  for (size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
    fields.emplace_back(text.substr(0, end));
    text.remove_prefix(end + separator.size());
  }
  fields.emplace_back(text);
  return fields;
}

std::optional<double> whole_number_in(const std::string& text) {
  const std::optional<double> number = parse_number(trimmed(text));
  return number && *number == std::floor(*number) ? number : std::nullopt;
}

void take_resolution(const std::string& text, std::vector<std::string>& overrides) {
  const std::vector<std::string> sides =
      split_at(lowercase(text), text.find("×") == std::string::npos ? "x" : "×");
  if (sides.size() != 2) throw InputError("expected WIDTHxHEIGHT, such as 1280x720");
  const int width = limited_argument(sides[0], 1, limits::kSide);
  const int height = limited_argument(sides[1], 1, limits::kSide);
  enforce(limits::kPixels, 1.0 * width * height);
  overrides.push_back(fmt::format("image.width={}", width));
  overrides.push_back(fmt::format("image.height={}", height));
}

// TBB starts a thread when it first has work for it, and aborts if the film has used up the address space by
// then.
void start_threads(int threads) {
  constexpr double kPatience = 2;  // seconds; TBB does not promise that all will come
  const Stopwatch clock;
  std::atomic<int> started = 0;
  tbb::task_group group;
  for (int i = 0; i < threads; ++i) {
    group.run([&] {
      ++started;
      while (started < threads && clock.seconds() < kPatience) std::this_thread::yield();
    });
  }
  group.wait();
}

}  // namespace

CliCommand::Take store_path(std::filesystem::path& path) {
  return [&path](const std::string& text) { path = text; };
}

CliCommand::Take append_path(std::vector<std::filesystem::path>& paths) {
  return [&paths](const std::string& text) { paths.emplace_back(text); };
}

void add_scene_argument(CliCommand& command, SceneInput& input) {
  command.positional("SCENE", "A scene (.yaml), a Fractint file (.ifs, .l), a script (.es) or a flame",
                     store_path(input.file));
  add_scene_options(command, input);
  command.required_unless("SCENE", "--name");
}

void add_scene_options(CliCommand& command, SceneInput& input) {
  command.option("--name", "ENTRY", "The entry of an .ifs, .l or flame file; with no file, a built-in code",
                 [&input](const std::string& text) { input.entry = text; });
  add_override_options(command, input.overrides);
  command.option("--time", "SECONDS", "One still of an animation, at that time",
                 [&input](const std::string& text) {
                   const double time = parse_number(text).value_or(-1);
                   if (time < 0) throw InputError("expected a number of seconds, 0 or more");
                   input.overrides.push_back(time_override(time));
                 });
}

// CLI11 calls these in the order declared, so the specific options win over --set.
void add_override_options(CliCommand& command, std::vector<std::string>& overrides) {
  command.option(
      "--set", "PATH=VALUE", "Override the scene, as in camera.orbit=75; repeatable",
      [&overrides](const std::string& text) { overrides.push_back(text); }, CliCommand::Times::kAny);
  command.option("--spp", "N", "Samples for each pixel", [&overrides](const std::string& text) {
    overrides.push_back(fmt::format("image.samples={}", limited_argument(text, 1, limits::kSamples)));
  });
  command.option("--resolution", "WxH", "The size of the image in pixels",
                 [&overrides](const std::string& text) { take_resolution(text, overrides); });
  command.option("--seed", "N", "Another seed gives other noise", [&overrides](const std::string& text) {
    if (whole_number_in(text).value_or(-1) < 0) throw InputError("expected a whole number, 0 or more");
    overrides.push_back("image.seed=" + text);  // as typed, since a double would round a long one
  });
  command.flag("--denoise", "Remove the noise with Open Image Denoise",
               [&overrides] { overrides.emplace_back(kDenoiseOverride); });
}

void add_sweep_option(CliCommand& command, std::vector<SweepPath>& sweep) {
  command.option(
      "--sweep", "PATH=VALUES", "One image for each of A,B,C or FROM:TO:COUNT; repeatable",
      [&sweep](const std::string& text) { sweep.push_back(parse_sweep(text)); }, CliCommand::Times::kAny);
}

void add_threads_option(CliCommand& command, std::optional<int>& threads) {
  command.option(
      "-t,--threads", "N", "Threads to use (default: one for each core)",
      [&threads](const std::string& text) { threads = whole_number_argument(text, 1, kMostThreads); });
}

void add_run_options(CliCommand& command, RunOptions& options) {
  add_threads_option(command, options.threads);
  command.flag("-q,--quiet", "Print only errors and notes", options.quiet);
}

void with_threads(std::optional<int> threads, const std::function<void()>& work) {
  const int cores = tbb::info::default_concurrency();
  const int wanted = threads.value_or(threads_within_quota(cores));
  const int fitting = fit_threads_to_limits(wanted);
  if (fitting < wanted) {
    Console(true).note(
        fmt::format("the limit on address space leaves room for {} of {} threads", fitting, wanted));
  }
  const bool limited = address_space_is_limited();
  if (wanted == cores && !threads && !limited) return work();
  // The global control also limits Embree's own arenas. The arena allows more threads than cores.
  const tbb::global_control most(tbb::global_control::max_allowed_parallelism, static_cast<size_t>(fitting));
  tbb::task_arena(fitting).execute([&] {
    if (limited) start_threads(fitting);
    work();
  });
}

int status_with_threads(std::optional<int> threads, const std::function<int()>& action) {
  const InterruptGuard guard(InterruptGuard::Response::kExit);
  int status = 0;
  with_threads(threads, [&] { status = action(); });
  return status;
}

int whole_number_argument(const std::string& text, int least, int most) {
  const std::optional<double> number = whole_number_in(text);
  if (!number || *number < least || *number > most) {
    throw InputError(fmt::format("expected a whole number from {} to {}", least, most));
  }
  return static_cast<int>(*number);
}

int limited_argument(const std::string& text, int least, const Limit& limit) {
  enforce(limit, whole_number_in(text).value_or(0));
  return whole_number_argument(text, least, static_cast<int>(limit.most));
}

double duration_argument(const std::string& text) {
  constexpr std::pair<std::string_view, double> kUnits[] = {{"d", 86400}, {"h", 3600}, {"min", 60},
                                                            {"ms", 1e-3}, {"m", 60},   {"s", 1}};
  const auto refusal = [] { return InputError("expected a time above zero, such as 90s, 5m or 1h30m"); };
  const std::string lower = lowercase(text);
  std::string_view rest = trimmed(lower);
  if (parse_number(rest).value_or(0) > 0) return *parse_number(rest);
  double seconds = 0;
  while (!rest.empty()) {
    const size_t end = std::min(rest.size(), rest.find_first_of("dhms"));
    const double amount = parse_number(trimmed(rest.substr(0, end))).value_or(-1);
    const auto* unit = std::find_if(std::begin(kUnits), std::end(kUnits), [&](const auto& known) {
      return rest.substr(end).starts_with(known.first);
    });
    if (amount < 0 || unit == std::end(kUnits)) throw refusal();
    seconds += amount * unit->second;
    rest.remove_prefix(end + unit->first.size());
  }
  if (seconds <= 0) throw refusal();
  return seconds;
}

Rect crop_argument(const std::string& text) {
  const std::vector<std::string> fields = split_at(text, ",");
  if (fields.size() != 4) throw InputError("expected X,Y,W,H in pixels, such as 100,50,640,480");
  const auto field = [&](size_t i, int least) { return limited_argument(fields[i], least, limits::kSide); };
  return {field(0, 0), field(1, 0), field(2, 1), field(3, 1)};
}

Shard shard_argument(const std::string& text) {
  const std::vector<std::string> fields = split_at(text, "/");
  if (fields.size() != 2) throw InputError("expected I/N, such as 2/8");
  const int count = whole_number_argument(fields[1], 1, kMostShards);
  return {whole_number_argument(fields[0], 1, count), count};
}

}  // namespace frond
