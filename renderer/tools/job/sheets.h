// Contact sheets: of a sweep, and of the entries of a Fractint or flame file.
#pragma once

#include "renderer/tools/job/plan.h"
#include "scene/formats/builtin.h"

namespace frond {

// From the finished images of the sweep.
void write_sweep_sheet(const JobPlan& plan, Reporter& reporter);

// Renders each entry with its default scene and the overrides. One that cannot be drawn shows its reason.
void write_code_sheet(const SceneInput& input, const std::filesystem::path& output, Reporter& reporter);

}  // namespace frond
