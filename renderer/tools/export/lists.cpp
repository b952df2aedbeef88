// Spheres as CSV, and points as PLY.
#include <fmt/format.h>

#include "renderer/tools/export/formats.h"
#include "scene/base/limits.h"
#include "scene/base/stretch.h"
#include "scene/fractal/plant/leafing.h"
#include "scene/graph/leaves.h"
#include "scene/mesh/mesh_writer.h"

namespace frond {

namespace {

bool is_kept(const std::vector<HalfSpace>& cuts, const Vec3& point) {
  return std::ranges::all_of(cuts, [&](const HalfSpace& cut) { return cut.normal.dot(point) <= cut.offset; });
}

// Asks again for more points if the cuts leave too few.
std::vector<Vec3> kept_points(const Survey& survey, size_t count) {
  std::vector<Vec3> kept;
  for (size_t asked = count; kept.size() < count && asked <= 64 * count && asked <= 2 * limits::kPoints.most;
       asked *= 4) {
    kept.clear();
    for (const Point& point : survey.fractal->points(*survey.attractor, asked, 1)) {
      const Vec3 placed = survey.spec.transform(point.position);
      if (kept.size() < count && is_kept(survey.spec.cuts, placed)) kept.push_back(placed);
    }
  }
  return kept;
}

// The same for an object whose copies differ. They take turns.
std::vector<Vec3> grown_points(const Survey& survey, size_t count, size_t copies) {
  Growth growth(survey);
  Random random(0);
  std::vector<Vec3> kept;
  for (size_t tries = 0; kept.size() < count && tries < 64 * count + 1000; ++tries) {
    const std::optional<Vec3> tip =
        random_tip(survey, growth, kept.size() % std::max<size_t>(copies, 1), random);
    if (tip && is_kept(survey.spec.cuts, survey.spec.transform(*tip)))
      kept.push_back(survey.spec.transform(*tip));
  }
  return kept;
}

}  // namespace

std::vector<Vec3> scene_points(const Scene& scene, std::int64_t count) {
  if (count < 0) throw InputError("the number of points cannot be negative");
  enforce(limits::kPoints, static_cast<double>(count));
  const PlacedScene placed = place_scene(with_flame_as_object(scene));
  std::vector<Vec3> points;
  for (size_t i = 0; i < placed.surveys.size(); ++i) {
    const Survey& survey = *placed.surveys[i];
    const std::vector<Copy>& copies = placed.copies[i];
    const size_t share = (static_cast<size_t>(count) - points.size()) / (placed.surveys.size() - i);
    const std::vector<Vec3> own =
        survey.spec.is_grown() ? grown_points(survey, share, copies.size()) : kept_points(survey, share);
    if (own.size() < share)
      throw InputError(placed.scene.objects[i].place, "random iteration finds too few points of this object");
    const Foot foot = foot_of(survey);
    for (size_t j = 0; j < own.size(); ++j)
      points.push_back(
          copies.empty() ? own[j] : placement(copies[j % copies.size()], foot, placed.site.height)(own[j]));
  }
  return points;
}

void write_points(const Scene& scene, const ExportRequest& request, AtomicFile& file, ExportReport& report) {
  TriangleSoup cloud{scene_points(scene, *request.points)};
  move_to_file_coordinates(request, cloud.vertices);
  encode_mesh(cloud, ".ply", [&](std::string_view bytes) { file.write(bytes); });
  if (std::ranges::any_of(scene.objects,
                          [](const Object& object) { return !object.spec.condensation.empty(); }))
    report.notes.emplace_back("the points are those of the attractor, without the condensation solids");
  report.summary = fmt::format("{} points", cloud.vertices.size());
}

void write_spheres(Scene scene, const ExportRequest& request, AtomicFile& file, ExportReport& report) {
  for (Object& object : scene.objects) object.options.in_doubles = true;
  const CompiledScene compiled = compile_for_export(std::move(scene), report);
  if (const double leaves = count_leaves(compiled); leaves > limits::kExportLeaves.most) {
    throw InputError(
        fmt::format("the list would have {:.3g} spheres, in about {:.3g} GB, and the limit on {} is {}; "
                    "lower `depth`, or raise `detail` or `min_radius`",
                    leaves, leaves * 80e-9, limits::kExportLeaves.name, limits::kExportLeaves.most));
  }
  const auto for_each_sphere = [&](const std::function<void(const Vec3& center, double radius)>& visit) {
    for (size_t i = 0; i < compiled.models.size(); ++i) {
      const Model& model = *compiled.models[i];
      for_each_leaf(*model.graph, model.root.instance,
                    [&](const Leaf& leaf, const std::vector<HalfSpace>& cuts) {
                      const auto& [linear, center] = leaf.solid.frame;
                      if (leaf.solid.shape != Shape::kSphere || !is_similarity(linear))
                        throw InputError(compiled.scene.objects[i].place,
                                         "a .csv lists round spheres, and this object has other leaves; use "
                                         "`leaves: beads`, or export a .glb");
                      if (is_kept(cuts, center)) visit(center, column(linear, 0).length());
                    });
    }
  };
  Box bounds;
  if (request.size)
    for_each_sphere(
        [&](const Vec3& center, double radius) { bounds.extendBy(box_around(Ball{center, radius})); });
  const Affine to_file = to_file_coordinates(request, bounds);
  file.write("x,y,z,radius\n");
  size_t count = 0;
  for_each_sphere([&](const Vec3& center, double radius) {
    const Vec3 at = to_file(center) + Vec3(0);  // turns -0 into 0
    file.write(fmt::format("{},{},{},{}\n", at.x, at.y, at.z, radius * to_file.linear[0][0]));
    ++count;
  });
  for (size_t i = 0; i < compiled.models.size(); ++i) {
    if (!compiled.models[i]->survey->spec.cuts.empty())
      report.notes.push_back(
          fmt::format("object {}: a sphere is listed whole if `cut` keeps its centre", i + 1));
  }
  report.summary = fmt::format("{} spheres", count);
}

}  // namespace frond
