// One scene of a night, rendered in a process of its own.
#pragma once

#include "renderer/tools/nightly/nightly.h"

namespace frond {

// Renders into `folder`, which is relative to the gallery, going on from a checkpoint if one is there. The
// report has no images if the scene failed. Throws on SIGINT or SIGTERM, once the checkpoint is saved.
SceneReport attempt_scene(const NightlySettings& settings, const std::filesystem::path& file,
                          const std::filesystem::path& folder);

// What SceneReport::digest would be now; empty if the scene cannot be read.
std::string present_digest(const NightlySettings& settings, const std::filesystem::path& file);

}  // namespace frond
