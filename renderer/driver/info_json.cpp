#include "renderer/driver/info_json.h"

#include "renderer/driver/output_json.h"
#include "renderer/integrator/world.h"
#include "renderer/platform/memory.h"

namespace frond {
namespace {

// A whole number where one can hold it.
OutputJson count_json(double count) {
  return count < 0x1p63 ? OutputJson(static_cast<std::int64_t>(count)) : OutputJson(count);
}

OutputJson object_json(const ObjectInfo& object) {
  const auto point = [](const Vec3& v) { return OutputJson::array({v.x, v.y, v.z}); };
  const OutputJson bounds{{"min", point(object.bounds.min)}, {"max", point(object.bounds.max)}};
  return {{"name", object.name},
          {"maps", object.maps},
          {"method", method_word(object.strategy.method)},
          {"contraction", value_or_null(object.contraction)},
          {"dimension", value_or_null(object.dimension)},
          {"dimension_is_estimate", object.dimension_is_estimate},
          {"leaves", count_json(object.leaves)},
          {"bounds", object.bounds.isEmpty() ? OutputJson() : bounds},
          {"memory", count_json(object.memory)},
          {"error_bound", value_or_null(object.error_bound)},
          {"error_pixels", value_or_null(object.error_pixels)},
          {"reasons", object.strategy.reasons},
          {"idle_keys", object.strategy.idle_keys}};
}

OutputJson flame_json(const FlameInfo& flame) {
  return {{"name", flame.name},
          {"maps", flame.maps},
          {"layers", flame.layers},
          {"copies", flame.copies},
          {"points", count_json(flame.work.points)},
          {"bins", OutputJson::array({flame.work.grid.width, flame.work.grid.height})},
          {"blur_steps", count_json(flame.work.blur_steps)},
          {"memory", count_json(flame.work.bytes)}};
}

}  // namespace

SceneInfo scene_info(const Scene& scene) {
  SceneInfo info{scene.image, film_bytes(layout_for(scene)), caustics_bytes(scene)};
  info.animation = scene.animation;
  if (scene.flame) {
    const Flame& flame = *scene.flame;
    info.flame = FlameInfo{flame.name, flame.maps.size(), flame.layers.size(),
                           std::max<size_t>(flame.copies.size(), 1), flame_work(flame, scene.image)};
    info.notes = flame.notes;
  } else {
    const CompiledScene compiled = compile_scene(scene, available_memory());
    info.objects = describe(compiled);
    info.notes = compiled.notes;
  }
  return info;
}

const char* method_word(Method method) {
  if (method == Method::kRandom) return "random";
  return method == Method::kFixedPoint ? "fixed-point" : "deterministic";
}

std::string info_json(const SceneInfo& info) {
  const ImageSettings& image = info.image;
  OutputJson json{{"image",
                   {{"width", image.width},
                    {"height", image.height},
                    {"samples", image.samples},
                    {"memory", count_json(info.image_bytes)},
                    {"caustics_memory", count_json(info.caustics_bytes)}}},
                  {"objects", OutputJson::array()}};
  for (const ObjectInfo& object : info.objects) json["objects"].push_back(object_json(object));
  if (info.flame) json["flame"] = flame_json(*info.flame);
  if (const std::optional<Animation>& film = info.animation) {
    json["animation"] = {{"duration", film->duration},
                         {"fps", film->fps},
                         {"frames", film->frames()},
                         {"time", film->time.value_or(0)}};
  }
  return json_text(json);
}

}  // namespace frond
