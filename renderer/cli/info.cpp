// `render info`
#include <fmt/core.h>

#include "renderer/cli/commands.h"
#include "renderer/cli/console.h"
#include "renderer/cli/options.h"
#include "renderer/driver/animation.h"
#include "renderer/driver/info_json.h"
#include "renderer/platform/memory.h"

namespace frond {
namespace {

struct InfoRequest {
  SceneInput input;
  std::optional<int> threads;
  bool json = false;
};

std::string object_text(const ObjectInfo& object, size_t index) {
  std::string text = fmt::format("objects.{}{}{}\n", index, object.name.empty() ? "" : ": ", object.name);
  const auto line = [&](const char* name, const std::string& value) {
    text += fmt::format("  {:13}{}\n", name, value);
  };
  const auto point = [](const Vec3& v) { return fmt::format("[{:.6g}, {:.6g}, {:.6g}]", v.x, v.y, v.z); };
  line("maps", std::to_string(object.maps));
  line("method", method_word(object.strategy.method));
  for (const char* name = "strategy"; const std::string& reason : object.strategy.reasons)
    line(std::exchange(name, ""), reason);
  if (object.contraction) line("contraction", fmt::format("{:.6g}", *object.contraction));
  if (object.dimension) {
    line("dimension",
         fmt::format("{:.4f}{}", *object.dimension, object.dimension_is_estimate ? " (an estimate)" : ""));
  }
  line("leaves", fmt::format("{:.15g}", object.leaves));
  line("bounds",
       object.bounds.isEmpty() ? "empty" : point(object.bounds.min) + " to " + point(object.bounds.max));
  line("memory", format_bytes(object.memory));
  const std::string pixels = object.error_pixels ? fmt::format(", {:.3g} pixels", *object.error_pixels) : "";
  line("error bound",
       object.error_bound ? fmt::format("{:.3g} scene units{}", *object.error_bound, pixels) : "unknown");
  return text;
}

std::string flame_text(const FlameInfo& flame) {
  const FlameWork& work = flame.work;
  return fmt::format(
      "flame{}{}\n  maps         {}\n  layers       {}\n  copies       {}\n  points       {:.0f}\n"
      "  bins         {}x{}\n  blur         at most {:.3g} steps\n  memory       {}\n",
      flame.name.empty() ? "" : ": ", flame.name, flame.maps, flame.layers, flame.copies, work.points,
      work.grid.width, work.grid.height, work.blur_steps, format_bytes(work.bytes));
}

int print_info(const InfoRequest& request) {
  Console console(false);
  console.start_building();
  const SceneInfo info = scene_info(load_still(request.input));
  console.stop_building();
  for (const std::string& note : info.notes) console.note(note);
  if (request.json) {
    print_output(info_json(info));
    return 0;
  }
  print_output(fmt::format("image: {}x{}, {} samples, {}\n", info.image.width, info.image.height,
                           info.image.samples, format_bytes(info.image_bytes)));
  if (const std::optional<Animation>& film = info.animation) {
    print_output(fmt::format("animation: {:g} s, {} frames at {:g} a second; the rest is at {:g} s\n",
                             film->duration, film->frames(), film->fps, film->time.value_or(0)));
  }
  if (info.caustics_bytes > 0)
    print_output(fmt::format("caustics: up to {}\n", format_bytes(info.caustics_bytes)));
  for (size_t i = 0; i < info.objects.size(); ++i) print_output(object_text(info.objects[i], i));
  if (info.flame) print_output(flame_text(*info.flame));
  return 0;
}

}  // namespace

void add_info_command(CliCommand& program) {
  const auto request = std::make_shared<InfoRequest>();
  CliCommand command = program.subcommand("info", "Print each object's dimension, leaves, memory and error");
  add_scene_argument(command, request->input);
  add_threads_option(command, request->threads);
  command.flag("--json", "Print JSON", request->json);
  command.action(
      [request] { return status_with_threads(request->threads, [&] { return print_info(*request); }); });
}

}  // namespace frond
