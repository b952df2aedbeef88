// `render info`
#include "scene/stage/info.h"

#include <fmt/core.h>

#include "renderer/cli/commands.h"
#include "renderer/cli/json_output.h"
#include "renderer/cli/options.h"
#include "renderer/film/film.h"
#include "renderer/platform/memory.h"

namespace frond {
namespace {

struct InfoRequest {
  SceneInput input;
  bool json = false;
};

const char* method_word(Method method) {
  if (method == Method::kRandom) return "random";
  return method == Method::kFixedPoint ? "fixed-point" : "deterministic";
}

// A whole number where one can hold it.
OutputJson count_json(double count) {
  return count < 0x1p63 ? OutputJson(static_cast<std::int64_t>(count)) : OutputJson(count);
}

OutputJson object_json(const ObjectInfo& object) {
  const auto point = [](const Vec3& v) { return OutputJson::array({v.x, v.y, v.z}); };
  const OutputJson bounds{{"min", point(object.bounds.min)}, {"max", point(object.bounds.max)}};
  return {{"name", object.name},
          {"maps", object.maps},
          {"method", method_word(object.method)},
          {"contraction", value_or_null(object.contraction)},
          {"dimension", value_or_null(object.dimension)},
          {"dimension_is_estimate", object.dimension_is_estimate},
          {"leaves", count_json(object.leaves)},
          {"bounds", object.bounds.isEmpty() ? OutputJson() : bounds},
          {"memory", count_json(object.memory)},
          {"error_bound", value_or_null(object.error_bound)},
          {"error_pixels", value_or_null(object.error_pixels)}};
}

std::string object_text(const ObjectInfo& object, size_t index) {
  std::string text = fmt::format("objects.{}{}{}\n", index, object.name.empty() ? "" : ": ", object.name);
  const auto line = [&](const char* name, const std::string& value) {
    text += fmt::format("  {:13}{}\n", name, value);
  };
  const auto point = [](const Vec3& v) { return fmt::format("[{:.6g}, {:.6g}, {:.6g}]", v.x, v.y, v.z); };
  line("maps", std::to_string(object.maps));
  line("method", method_word(object.method));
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

int print_info(const InfoRequest& request) {
  const Stage stage = build_stage(load_input(request.input), available_memory());
  const ImageSettings& image = stage.scene.image;
  const double film = film_bytes(layout_for(stage.scene));
  const std::vector<ObjectInfo> objects = describe(stage);
  Console console(false);
  for (const std::string& note : stage.notes) console.note(note);
  if (request.json) {
    OutputJson json{{"image",
                     {{"width", image.width},
                      {"height", image.height},
                      {"samples", image.samples},
                      {"memory", count_json(film)}}},
                    {"objects", OutputJson::array()}};
    for (const ObjectInfo& object : objects) json["objects"].push_back(object_json(object));
    print_json(json);
    return 0;
  }
  print_output(fmt::format("image: {}x{}, {} samples, {}\n", image.width, image.height, image.samples,
                           format_bytes(film)));
  for (size_t i = 0; i < objects.size(); ++i) print_output(object_text(objects[i], i));
  return 0;
}

}  // namespace

void add_info_command(CliCommand& program) {
  const auto request = std::make_shared<InfoRequest>();
  CliCommand command = program.subcommand("info", "Print each object's dimension, leaves, memory and error");
  add_scene_argument(command, request->input);
  command.flag("--json", "Print JSON", request->json);
  command.action([request] { return status_with_threads({}, [&] { return print_info(*request); }); });
}

}  // namespace frond
