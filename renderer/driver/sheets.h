// The contact sheet of a Fractint file. That of a sweep is declared in run.h.
#pragma once

#include "renderer/driver/job.h"
#include "renderer/driver/reporter.h"
#include "scene/formats/fractint.h"

namespace frond {

// With no file, the built-in codes.
std::vector<IfsEntry> entries_of(const std::filesystem::path& file);

// Renders each entry with its default scene and the overrides. One that cannot be drawn shows its reason.
void write_code_sheet(const SceneInput& input, const std::filesystem::path& output, Reporter& reporter);

}  // namespace frond
