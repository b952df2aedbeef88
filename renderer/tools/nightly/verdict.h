// Compares a scene's images with those of the last night on which it rendered.
#pragma once

#include <filesystem>

#include "renderer/tools/nightly/report.h"

namespace frond {

// Sets the status of a scene that has rendered, and writes its thumbnail and differences into `folder`,
// which is relative to the gallery. `history` has the earlier nights, oldest first.
void judge_scene(SceneReport& scene, const std::filesystem::path& gallery,
                 const std::filesystem::path& folder, const std::vector<NightReport>& history);

// Takes the last good images of a failed scene into `folder`, so that they outlive their own night.
void carry_last_good(SceneReport& scene, const std::filesystem::path& gallery,
                     const std::filesystem::path& folder, const std::vector<NightReport>& history);

}  // namespace frond
