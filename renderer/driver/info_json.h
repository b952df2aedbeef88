// What `render info` reports, and its form as JSON.
#pragma once

#include <string>

#include "renderer/film/histogram/flame_picture.h"
#include "scene/compile/info.h"

namespace frond {

struct FlameInfo {
  std::string name;
  size_t maps = 0;
  size_t layers = 0;
  size_t copies = 0;  // that post symmetry makes; 1 without it
  FlameWork work;
};

struct SceneInfo {
  ImageSettings image;
  double image_bytes = 0;
  double caustics_bytes = 0;  // at most
  std::vector<ObjectInfo> objects;
  std::optional<FlameInfo> flame;  // a flat one, which has no objects beside it
  std::vector<std::string> notes;
  std::optional<Animation> animation;
};

// Builds the objects. Throws InputError.
SceneInfo scene_info(const Scene& scene);

const char* method_word(Method method);

std::string info_json(const SceneInfo& info);

}  // namespace frond
