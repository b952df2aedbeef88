// The contact sheet of a Fractint file. That of a sweep is declared in run.h.
#pragma once

#include "renderer/driver/job.h"
#include "renderer/driver/reporter.h"
#include "scene/formats/builtin.h"

namespace frond {

// Renders each entry with its default scene and the overrides. One that cannot be drawn shows its reason.
void write_code_sheet(const SceneInput& input, const std::filesystem::path& output, Reporter& reporter);

}  // namespace frond
