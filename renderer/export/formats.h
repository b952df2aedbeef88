// The writers behind export.h. Each adds its notes to the report.
#pragma once

#include "renderer/export/export.h"
#include "renderer/platform/atomic_file.h"
#include "scene/stage/stage.h"

namespace frond {

void write_surface(Scene scene, const ExportRequest& request, AtomicFile& file, ExportReport& report);
void write_gltf(Scene scene, AtomicFile& file, ExportReport& report);
void write_spheres(Scene scene, AtomicFile& file, ExportReport& report);
void write_points(const Scene& scene, std::int64_t count, AtomicFile& file, ExportReport& report);

// With every leaf in the graph.
Stage stage_for_export(Scene scene, ExportReport& report);

double count_leaves(const Stage& stage);

}  // namespace frond
