#include "renderer/driver/info_json.h"

#include "renderer/driver/output_json.h"
#include "renderer/film/film.h"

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

}  // namespace

const char* method_word(Method method) {
  if (method == Method::kRandom) return "random";
  return method == Method::kFixedPoint ? "fixed-point" : "deterministic";
}

std::string info_json(const CompiledScene& compiled) {
  const ImageSettings& image = compiled.scene.image;
  OutputJson json{{"image",
                   {{"width", image.width},
                    {"height", image.height},
                    {"samples", image.samples},
                    {"memory", count_json(film_bytes(layout_for(compiled.scene)))}}},
                  {"objects", OutputJson::array()}};
  for (const ObjectInfo& object : describe(compiled)) json["objects"].push_back(object_json(object));
  return json_text(json);
}

}  // namespace frond
