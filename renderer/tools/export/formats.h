// The writers behind export.h. Each adds its notes to the report.
#pragma once

#include "renderer/platform/atomic_file.h"
#include "renderer/tools/export/export.h"
#include "scene/compile/compile.h"

namespace frond {

void write_surface(Scene scene, const ExportRequest& request, AtomicFile& file, ExportReport& report);
void write_gltf(Scene scene, const ExportRequest& request, AtomicFile& file, ExportReport& report);
void write_spheres(Scene scene, const ExportRequest& request, AtomicFile& file, ExportReport& report);
void write_points(const Scene& scene, const ExportRequest& request, AtomicFile& file, ExportReport& report);

// From the scene's coordinates to the file's, for contents with those bounds. It only turns and scales.
Affine to_file_coordinates(const ExportRequest& request, const Box& bounds);
void move_to_file_coordinates(const ExportRequest& request, std::vector<Vec3>& points);

// With every leaf in the graph.
CompiledScene compile_for_export(Scene scene, ExportReport& report);

double count_leaves(const CompiledScene& compiled);

}  // namespace frond
