#include "scene/yaml/load.h"

#include <algorithm>

#include "scene/base/assets.h"
#include "scene/base/files.h"
#include "scene/base/random.h"
#include "scene/base/text.h"
#include "scene/formats/script_file.h"
#include "scene/yaml/animation.h"
#include "scene/yaml/overrides.h"
#include "scene/yaml/parse.h"
#include "scene/yaml/sections.h"

namespace frond {
namespace yaml {
namespace {

std::vector<Object> read_objects(const Node& node, Inputs& inputs, bool on_terrain) {
  std::vector<Object> objects;
  size_t addresses = 0;
  for (const NodePtr& item : read_list(node, "a list of objects, such as [{ifs: fern}]", limits::kObjects)) {
    objects.push_back(read_object(*item, inputs, on_terrain));
    const Coloring& coloring = objects.back().spec.coloring;
    if (coloring.length > 0) addresses += coloring.entries.size();
    enforce(limits::kAddresses, static_cast<double>(addresses), item->place);
  }
  return objects;
}

// Comes before the keys are checked, since a later format may have others.
void check_format(const Node& root) {
  const Member* version = find_member(root, "format_version");
  if (version && read_number(*version->value) != 1)
    expected(*version->value, "1, the scene format that this release reads");
}

void check_daylight(const Scene& scene) {
  if (scene.sky && scene.sky->daylight && scene.lights && std::ranges::none_of(*scene.lights, is_sun))
    throw InputError(scene.sky->place, "'daylight' needs a sun among the lights");
}

// All but the sweep, the animation and the provenance.
Scene read_frame(const Node& root, Inputs& inputs) {
  check_format(root);
  Fields fields(root, "a scene",
                {"objects", "image", "output", "camera", "background", "fog", "mist", "lights", "sky",
                 "ground", "sweep", "anchors", "format_version", "flame", "animation"});
  Scene scene;
  fields.read("image", scene.image, read_image);
  if (const Node* output = fields.take("output")) {
    for (const Node* file : one_or_list(*output, limits::kValues))
      scene.output.push_back(inputs.resolve(*file));
  }
  for (const char* key : {"objects", "camera", "fog", "mist", "lights", "sky", "ground"}) {
    if (fields.has("flame"))
      fields.refuse(key, "on a flat flame. For a flame in a scene, write `objects: [{ifs: {file: FILE}}]`");
  }
  fields.read("camera", scene.camera, read_camera);
  if (const Node* background = fields.take("background")) {
    scene.transparent = is_word(*background, "transparent");
    if (!scene.transparent) scene.background = read_color(*background);
  }
  if (fields.has("flame")) {
    read_flat_flame(fields, inputs, scene);
    return scene;
  }
  fields.read("fog", scene.fog, read_fog);
  fields.read("mist", scene.mist, read_mist);
  fields.read("lights", scene.lights, read_lights);
  fields.read("sky", scene.sky, [&](const Node& node) { return read_sky(node, inputs); });
  scene.no_sky = fields.has("sky") && !scene.sky;
  fields.read("ground", scene.ground, [&](const Node& node) { return read_ground(node, inputs); });
  scene.no_ground = fields.has("ground") && !scene.ground;
  scene.objects = read_objects(fields.need("objects"), inputs, scene.ground && scene.ground->terrain);
  // Light needs many bounces to get through glass or mist, which would look sooty with the usual few.
  if (!scene.image.has_bounces && (scene.mist || std::ranges::any_of(scene.objects, has_glass)))
    scene.image.bounces = 48;
  check_daylight(scene);
  take_script_setting(fields, scene);
  return scene;
}

// Reads the sweep's first frames and its last, so that a bad value is reported at its place in the file.
// Reading all of them would be quadratic, since the scene is loaded again for each frame.
void try_frames(const NodePtr& root, const std::vector<Sweep>& sweeps, Inputs& inputs) {
  constexpr size_t kFirstFrames = 12;
  const size_t count = sweeps.empty() ? 0 : sweeps.front().values.size();
  for (size_t i = 0; i < count; ++i) {
    if (i >= kFirstFrames && i + 1 < count) continue;
    NodePtr frame = root;
    for (const Sweep& sweep : sweeps) {
      const std::vector<Step> path = parse_path(sweep.path.key, sweep.path.place);
      if (canonical_name(path.front().name) == "sweep")
        throw InputError(sweep.path.place, "a sweep cannot change itself");
      frame = with_value(frame, path, sweep.values[i]);
    }
    read_frame(*frame, inputs);
  }
}

std::uint64_t picture_digest(const Node& root, const Inputs& inputs) {
  std::vector<Member> members = root.members;
  std::erase_if(members, [](const Member& member) {
    const std::string key = canonical_name(member.key);
    return key == "image" || key == "output" || key == "sweep" || key == "anchors" || key == "format_version";
  });
  return mix(digest(*make_mapping(std::move(members))), inputs.digest());
}

Scene read_scene(NodePtr root, const std::filesystem::path& folder, Provenance provenance,
                 FileCache* shared) {
  if (root->kind == Kind::kMapping) {
    for (const std::string& argument : provenance.overrides) root = with_override(root, argument);
  }
  FileCache own;
  Inputs inputs(folder, shared ? *shared : own);
  const std::optional<Timeline> timeline = read_timeline(*root);
  if (timeline) root = with_keys(root, *timeline);
  Scene scene = read_frame(*root, inputs);
  if (timeline) animate(scene, root, *timeline);
  provenance.inputs = inputs.files();
  provenance.digest = picture_digest(*root, inputs);
  scene.provenance = std::move(provenance);
  if (const Member* member = find_member(*root, "sweep")) {
    const std::vector<Sweep> sweeps = read_sweeps(*member->value);
    try_frames(root, sweeps, inputs);
    for (const Sweep& sweep : sweeps) scene.sweep.push_back(as_text(sweep));
  }
  return scene;
}

}  // namespace
}  // namespace yaml

Scene load_scene(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  return parse_scene(read_file(file), file.string(), file.parent_path(), overrides);
}

Scene parse_scene(std::string_view bytes, const std::string& name, const std::filesystem::path& folder,
                  const std::vector<std::string>& overrides, FileCache* cache) {
  enforce(limits::kFileBytes, static_cast<double>(bytes.size()));
  const Place start{decode_text(bytes, name)};
  const yaml::NodePtr root = yaml::parse(start.source->text, start);
  if (!root || root->kind == yaml::Kind::kNull) {
    throw InputError(start, "the file is empty; the smallest scene is `objects: [{ifs: fern}]`");
  }
  return yaml::read_scene(root, folder, {.file = name, .text = start.source->text, .overrides = overrides},
                          cache);
}

Scene scene_for_ifs(const std::filesystem::path& file, const std::optional<std::string>& entry,
                    const std::vector<std::string>& overrides, FileCache* cache) {
  using yaml::make_mapping;
  std::vector<yaml::Member> code;
  if (!file.empty()) code.push_back({"file", {}, yaml::make_scalar(file.filename().string())});
  if (entry) code.push_back({"name", {}, yaml::make_scalar(*entry)});
  const yaml::NodePtr source = make_mapping(std::move(code));
  const char* const kind = is_lsystem_file(file) ? "lsystem" : is_script_file(file) ? "eisenscript" : "ifs";
  std::vector<yaml::Member> members{{"objects", {}, yaml::make_list({make_mapping({{kind, {}, source}})})}};
  if (is_flame_file(file)) members = {{"flame", {}, source}};
  // Fractint's colours are chosen for a dark screen.
  if (is_lsystem_file(file)) members.push_back({"background", {}, yaml::make_scalar("#282e34")});
  const yaml::NodePtr root = make_mapping(std::move(members));
  return yaml::read_scene(root, file.parent_path(),
                          {.file = file, .text = to_text(*root) + '\n', .overrides = overrides}, cache);
}

std::string scene_schema() { return std::string(asset("scene.schema.json")); }

}  // namespace frond
