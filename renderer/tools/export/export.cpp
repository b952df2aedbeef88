#include <fmt/core.h>

#include "renderer/platform/memory.h"
#include "renderer/tools/export/formats.h"
#include "scene/base/text.h"

namespace frond {

CompiledScene compile_for_export(Scene scene, ExportReport& report) {
  for (Object& object : scene.objects) object.options.may_pack = false;
  CompiledScene compiled = compile_scene(scene, available_memory());
  report.notes.insert(report.notes.end(), compiled.notes.begin(), compiled.notes.end());
  return compiled;
}

double count_leaves(const CompiledScene& compiled) {
  double leaves = 0;
  for (const auto& model : compiled.models) leaves += model->leaf_count();
  return leaves;
}

UpAxis up_axis_named(const std::string& name) {
  const std::string axis = lowercase(name);
  if (axis != "y" && axis != "z")
    throw InputError("expected y or z as the vertical, found " + quoted_text(name));
  return axis == "y" ? UpAxis::kY : UpAxis::kZ;
}

Affine to_file_coordinates(const ExportRequest& request, const Box& bounds) {
  const UpAxis up = request.up.value_or(extension_of(request.file) == ".3mf" ? UpAxis::kZ : UpAxis::kY);
  const double longest = max_component(bounds.size());
  if (request.size && !(longest > 0)) throw InputError("--size cannot scale what has no extent");
  return Affine{rotation({1, 0, 0}, up == UpAxis::kZ ? 90 : 0)} *
         scaling(request.size ? *request.size / longest : 1);
}

void move_to_file_coordinates(const ExportRequest& request, std::vector<Vec3>& points) {
  const Affine map = to_file_coordinates(request, box_around(points));
  for (Vec3& point : points) point = map(point);
}

ExportReport export_scene(Scene scene, const ExportRequest& request) {
  const std::string kind = extension_of(request.file);
  const bool is_surface =
      (kind == ".stl" || kind == ".obj" || kind == ".ply" || kind == ".3mf") && !request.points;
  if (request.points && kind != ".ply") throw InputError("--points needs a file that ends in .ply");
  if (!is_surface && !request.points && kind != ".glb" && kind != ".csv")
    throw InputError("cannot export " + request.file.string() +
                     ": expected a name that ends in .stl, .obj, .ply, .3mf, .glb or .csv");
  if (request.cells && !is_surface)
    throw InputError("--cells has no effect here: it is for the surface in an .stl, .obj, .ply or .3mf");
  if (request.size && !(*request.size >= 1e-9 && *request.size <= 1e9))
    throw InputError(fmt::format("--size: expected a number from 1e-9 to 1e9, found {}", *request.size));
  scene = with_flame_as_object(std::move(scene));
  if (scene.objects.empty()) throw InputError("the scene has no object to export");
  for (const Object& object : scene.objects) {
    if (!is_surface && !request.points && object.fractal.traits().has_orbits)
      throw InputError(object.place, "a " + kind +
                                         " lists leaves, and an escape-time solid has none; export its "
                                         "surface as .stl, .obj, .ply or .3mf");
  }

  ExportReport report;
  if (!scene.sweep.empty())
    report.notes.emplace_back("the scene's sweep is not applied; pick a value with --set");
  if (scene.animation && !scene.animation->time)
    report.notes.emplace_back("this is the start of the animation; pick another time with --time");
  AtomicFile file(request.file);
  if (request.points) {
    write_points(scene, request, file, report);
  } else if (is_surface) {
    write_surface(std::move(scene), request, file, report);
  } else {
    (kind == ".glb" ? write_gltf : write_spheres)(std::move(scene), request, file, report);
  }
  if (request.interrupted()) throw std::runtime_error("interrupted");
  file.commit();
  return report;
}

}  // namespace frond
