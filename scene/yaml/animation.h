// A scene's `animation`, and the document that it makes of the scene at one time.
#pragma once

#include "scene/scene.h"
#include "scene/yaml/overrides.h"
#include "scene/yaml/track.h"

namespace frond::yaml {

// One entry of `keys`.
struct Channel {
  std::string name;
  std::vector<Step> path;
  Track track;
  bool eases = false;
};

struct Timeline {
  Animation animation;
  std::vector<Channel> channels;
};

// Nothing if the scene has no animation. Throws InputError, as do the others.
std::optional<Timeline> read_timeline(const Node& root);

// The scene with each keyed value as it is at the animation's time.
NodePtr with_keys(NodePtr root, const Timeline& timeline);

// Gives the scene that was read from that document its animation, its camera's motion and its wind.
void animate(Scene& scene, const NodePtr& root, const Timeline& timeline);

}  // namespace frond::yaml
