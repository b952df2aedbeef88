// The union of the leaves as one closed surface.
#include <fmt/core.h>

#include <Imath/ImathBoxAlgo.h>
#include <set>
#include "renderer/geometry/crossings.h"
#include "renderer/geometry/filled.h"
#include "renderer/platform/memory.h"
#include "renderer/tools/export/formats.h"
#include "scene/base/limits.h"
#include "scene/base/stretch.h"
#include "scene/base/text.h"
#include "scene/compile/defaults.h"
#include "scene/graph/leaves.h"
#include "scene/mesh/blade.h"
#include "scene/mesh/isosurface.h"
#include "scene/mesh/mesh_writer.h"

namespace frond {

namespace {

constexpr int kUsualCells = 256;
constexpr double kUsualTriangles = 4e6;    // at most
constexpr double kBytesPerTriangle = 400;  // while it is written

Box bounds_of_all(const CompiledScene& compiled) {
  Box box;
  for (const auto& model : compiled.models) {
    Box own = model->root.instance.bounds;
    // The bounds of a node take no account of its cuts.
    if (!model->survey->spec.cuts.empty() && !model->survey->spec.scatter && !own.isEmpty()) {
      const Vec3 margin(0.05 * max_component(own.size()));
      const Box kept = box_around(model->survey->hull);
      own = {Imath::clip(kept.min - margin, own), Imath::clip(kept.max + margin, own)};
    }
    box.extendBy(own);
  }
  return box;
}

// Shifted by odd shares of a cell, so that no line runs along a face.
SampleGrid even_grid(const Box& box, int cells) {
  const double cell = max_component(box.size()) / cells;
  const Vec3 first = box.min - Vec3(0.4871, 0.5113, 0.4957) * cell;
  SampleGrid grid;
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; first[axis] + (i - 1.1) * cell < box.max[axis]; ++i)
      grid[static_cast<size_t>(axis)].push_back(first[axis] + i * cell);
  }
  return grid;
}

bool is_upright_box(const Solid& solid) {
  return solid.shape == Shape::kCube && keeps_boxes_upright(solid.frame.linear);
}

// If the leaves are all upright boxes, samples close on both sides of each face keep their edges sharp.
std::optional<SampleGrid> grid_along_faces(const CompiledScene& compiled, const Box& whole, int cells) {
  constexpr double kMostLeaves = 4e6;
  if (count_leaves(compiled) > kMostLeaves) return std::nullopt;
  const double size = max_component(whole.size());
  const double gap =
      2e-5 * std::max({size, max_component(absolute(whole.min)), max_component(absolute(whole.max))});
  std::array<std::set<double>, 3> faces;
  bool fits = true;
  for (const auto& model : compiled.models) {
    if (model->survey->attractor->extent) return std::nullopt;
    for_each_leaf(*model->graph, model->root.instance,
                  [&](const Leaf& leaf, const std::vector<HalfSpace>& cuts) {
                    fits = fits && cuts.empty() && is_upright_box(leaf.solid);
                    const Box box = bounds_of(leaf.solid);
                    for (int side = 0; side < 6 && fits; ++side) {
                      std::set<double>& own = faces[static_cast<size_t>(side / 2)];
                      const double at = (side % 2 == 0 ? box.min : box.max)[side / 2];
                      const auto near = own.lower_bound(at - 4 * gap);
                      const double apart = near == own.end() ? kInfinity : std::abs(*near - at);
                      if (apart > 4 * gap) own.insert(at);
                      fits = (apart > 4 * gap || apart < gap / 2) && std::ssize(own) <= cells + 1;
                    }
                  });
  }
  if (!fits) return std::nullopt;
  SampleGrid grid;
  for (size_t axis = 0; axis < 3; ++axis) {
    for (const double at : faces[axis]) grid[axis].insert(grid[axis].end(), {at - gap, at + gap});
  }
  return grid;
}

// Leaves that follow the pixel are made a few cells wide.
void choose_pixels(Scene& scene, int cells) {
  const PlacedScene placed = place_scene(scene);
  const double size = max_component(box_around(hull_of_all(placed.surveys, 0, 0)).size());
  for (size_t i = 0; Object & object : scene.objects) {
    const double cells_wide = choose_strategy(*placed.surveys[i++]).exact ? 6 : 2.5;
    if (object.spec.mesh && object.spec.mesh->blade) object.spec.mesh = object.spec.mesh->blade->solid;
    if (object.spec.mesh && !object.spec.mesh->closed)
      throw InputError(object.place,
                       "its mesh is not closed, so it has no inside to export; a .glb can hold it");
    const Traits traits = object.fractal.traits();
    const bool has_own_size = object.spec.depth || traits.spheres > 0 || traits.has_orbits;
    object.lod = {uniform_view(size / cells * (has_own_size ? 1 : cells_wide))};
  }
}

// The objects, ready to be sampled on a grid of so many cells.
struct SurfaceSampler {
  SurfaceSampler(Scene scene, const ExportRequest& request, int cells) {
    choose_pixels(scene, cells);
    compiled = compile_for_export(scene, report);
    const Box whole = bounds_of_all(compiled);
    if (whole.isEmpty()) throw InputError("there is nothing to export");
    if (max_component(absolute(whole.center())) > 1e4 * max_component(whole.size()) / cells * 2)
      throw InputError(
          "the objects are too far from the origin, for their size, to be held in a mesh's floats; move them "
          "with `transform`");
    compiled.scene.ground.reset();
    compiled.site = {};
    aggregate.emplace(build_aggregate(compiled));
    find = [this, &request](const Ray& line, std::vector<double>& distances) {
      if (request.interrupted()) throw std::runtime_error("interrupted");
      find_crossings(*aggregate, line, distances);
    };
    const std::optional<SampleGrid> exact = grid_along_faces(compiled, whole, cells);
    is_exact = exact && estimate_triangles(*exact, find) < limits::kExportTriangles.most / 4.0;
    grid = is_exact ? *exact : even_grid(whole, cells);
    triangles = estimate_triangles(grid, find);
  }
  SurfaceSampler(const SurfaceSampler&) = delete;

  ExportReport report;
  CompiledScene compiled;
  std::optional<Aggregate> aggregate;
  CrossingFinder find;
  SampleGrid grid;
  bool is_exact = false;
  double triangles = 0;  // an estimate
};

// Fewer cells, which are tried until they give at most that many triangles.
int cells_within(double most, const Scene& scene, const ExportRequest& request, int cells, double triangles) {
  while (triangles > most && cells > 2) {
    cells = std::max(2, static_cast<int>(0.9 * cells * std::pow(most / triangles, 0.45)));
    triangles = SurfaceSampler(scene, request, cells).triangles;
  }
  return cells;
}

}  // namespace

void write_surface(Scene scene, const ExportRequest& request, AtomicFile& file, ExportReport& report) {
  int cells = request.cells.value_or(kUsualCells);
  if (cells < 2) throw InputError("--cells must be at least 2");
  enforce(limits::kExportCells, cells);
  std::optional<SurfaceSampler> sampler(std::in_place, scene, request, cells);
  if (const double triangles = sampler->triangles;
      !request.cells && !sampler->is_exact && triangles > kUsualTriangles) {
    sampler.reset();
    cells = cells_within(kUsualTriangles, scene, request, cells, triangles);
    report.notes.push_back(
        fmt::format("the grid has {} cells, to keep the file small; --cells gives more", cells));
    sampler.emplace(scene, request, cells);
  }
  report.notes.insert(report.notes.end(), sampler->report.notes.begin(), sampler->report.notes.end());
  const double most = std::min<double>(limits::kExportTriangles.most, available_memory() / kBytesPerTriangle);
  if (const double triangles = sampler->triangles; triangles > most) {
    sampler.reset();
    constexpr double kMargin = 0.95;  // the next run may find a little less memory
    throw InputError(fmt::format(
        "the surface would have about {:.0f} million triangles, or {} as STL, and {}; lower --cells to {}",
        triangles / 1e6, format_bytes(50 * triangles),
        most < limits::kExportTriangles.most
            ? "that needs more memory than there is"
            : fmt::format("the limit on {} is {}", limits::kExportTriangles.name,
                          limits::kExportTriangles.most),
        cells_within(kMargin * most, scene, request, cells, triangles)));
  }
  Isosurface surface = isosurface(sampler->grid, sampler->find);
  if (surface.triangles.empty())
    throw InputError("no leaf is thick enough to show in the grid; raise --cells, or lower `depth`");
  if (!sampler->is_exact) {
    const double before = volume_of(surface) / surface.sampled_volume;
    restore_volume(surface);
    const double after = volume_of(surface) / surface.sampled_volume;
    if (std::abs(before - 1) > 0.15 || std::abs(after - 1) > 0.02)
      report.notes.push_back(
          fmt::format("the leaves are too fine for {} cells, so their shapes are lost, and the volume is "
                      "{:.0f}% of theirs; raise --cells, or lower `depth`",
                      cells, 100 * after));
  }
  if (const size_t parts = count_parts(surface); parts > 1)
    report.notes.push_back(
        fmt::format("the surface falls into {} separate parts, so it will not print in one piece", parts));
  move_to_file_coordinates(request, surface.vertices);
  if (const double longest = max_component(box_around(surface.vertices).size());
      longest < 10 && !request.size && extension_of(request.file) == ".3mf")
    report.notes.push_back(fmt::format("a slicer will make it {:.3g} mm long; --size sets that", longest));
  report.summary =
      fmt::format("{} triangles, with a volume of {:.6g}", surface.triangles.size(), volume_of(surface));
  surface.slack = {};
  encode_mesh(surface, extension_of(file.path()), [&](std::string_view bytes) { file.write(bytes); });
}

}  // namespace frond
