// A scene's objects as a file for other programs, without the ground.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "scene/scene.h"

namespace frond {

enum class UpAxis { kY, kZ };

// Throws InputError for anything but y or z.
UpAxis up_axis_named(const std::string& name);

struct ExportRequest {
  std::filesystem::path file;  // its extension picks the format
  std::optional<int> cells;
  std::optional<std::int64_t> points;
  std::optional<UpAxis> up;    // by default z for a .3mf, and y for the rest
  std::optional<double> size;  // of the longest side, after scaling about the origin
  std::function<bool()> interrupted = [] { return false; };  // from any thread
};

struct ExportReport {
  std::string summary;  // such as "1200 triangles"
  std::vector<std::string> notes;
};

// Throws InputError, before any long work, for a request that makes no sense or a file that would be too
// large.
ExportReport export_scene(Scene scene, const ExportRequest& request);

// Points of the objects' attractors by random iteration, shared evenly among the objects and their copies.
std::vector<Vec3> scene_points(const Scene& scene, std::int64_t count);

}  // namespace frond
