// Flames: as the code of an object, and as a flat picture.
#include "scene/yaml/sections.h"

namespace frond::yaml {

const FlameEntry& read_flame_entry(Fields& fields, Inputs& inputs) {
  const Node& file = fields.need("file");
  const Node* const name = fields.take("name");
  return find_flame(inputs.flame_file(file), name ? std::optional(read_text(*name, "a name")) : std::nullopt,
                    (name ? *name : file).place);
}

void read_flat_flame(Fields& scene_fields, Inputs& inputs, Scene& scene) {
  const Node& node = scene_fields.need("flame");
  Fields fields(
      node, "'flame'",
      {"file", "name", "center", "scale", "rotate", "pitch", "yaw", "brightness", "gamma", "vibrancy"});
  const FlameEntry& entry = read_flame_entry(fields, inputs);
  Flame flame = entry.flame;
  const auto read_angle = [](const Node& value) { return radians(read_number(value)); };
  fields.read("center", flame.camera.center, read_vec2);
  fields.read("scale", flame.camera.scale, read_positive);
  fields.read("rotate", flame.camera.rotate, read_number);
  fields.read("pitch", flame.camera.pitch, read_angle);
  fields.read("yaw", flame.camera.yaw, read_angle);
  fields.read("brightness", flame.tone.brightness, read_non_negative);
  fields.read("gamma", flame.tone.gamma, [](const Node& value) { return read_between(value, 0.01, 1000); });
  fields.read("vibrancy", flame.tone.vibrancy,
              [](const Node& value) { return read_between(value, -100, 100); });
  if (scene.background) {
    for (int i = 0; i < 3; ++i) flame.tone.background[i] = srgb_from_linear((*scene.background)[i]);
  }

  const Node* const image = scene_fields.take("image");
  const auto is_given = [&](const char* key) { return image && find_member(*image, key); };
  for (const char* key : {"bounces", "shading", "filter", "noise", "clamp", "layers", "denoise", "caustics",
                          "transparent_glass"}) {
    if (is_given(key))
      throw InputError(find_member(*image, key)->place,
                       std::string("'") + key + "' has no effect on a flat flame, which is not path-traced");
  }
  const double aspect = flame.camera.width / flame.camera.height;
  const double width = is_given("width")    ? scene.image.width
                       : is_given("height") ? std::ceil(scene.image.height * aspect)
                                            : flame.camera.width;
  const double height = is_given("height") ? scene.image.height : std::max(std::round(width / aspect), 1.0);
  const Place& place = node.place.source ? node.place : entry.place;
  enforce(limits::kSide, std::max(width, height), place);
  enforce(limits::kPixels, width * height, place);
  scene.image.width = static_cast<int>(width);
  scene.image.height = static_cast<int>(height);
  if (!is_given("samples")) {
    enforce(limits::kSamples, flame.quality, place);
    scene.image.samples = std::max(1, static_cast<int>(std::lround(flame.quality)));
  }
  if (!is_given("tonemap")) scene.image.tonemap = Tonemap::kNone;
  scene.flame_place = place;
  scene.flame = std::move(flame);
}

}  // namespace frond::yaml
