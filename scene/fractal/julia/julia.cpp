#include "scene/fractal/julia/julia.h"

#include "scene/fractal/affine/affine.h"
#include "scene/fractal/fixed_point.h"
#include "scene/fractal/julia/julia_cells.h"

namespace frond {

namespace {

Cover julia_cover(const Attractor& attractor, double cell, double /*expected*/, std::uint32_t addresses) {
  Cover result{.points = {{}}, .gap = kInfinity};
  const auto cells = julia_cells(attractor.system, {[cell](const Box&) { return cell; }, cell}, addresses);
  for (const JuliaCell& found : *cells) result.points[0].push_back(found.point);
  return result;
}

Slack add_julia_grid(const LeafRequest& request, LeafSink& sink) {
  return add_covers(request, std::array{whole_piece(request.survey)}, julia_cover, 0, 1, sink);
}

Slack add_anchored_julia(const LeafRequest& request, LeafSink& sink) {
  const Attractor& attractor = *request.survey.attractor;
  const auto find = [&](const Rung& rung) -> Slack {
    const auto widest = [&](const Box& box) {
      return rung.is_needed({box.center(), box.size().length() / 2}) ? rung.cell : kInfinity;
    };
    const JuliaGrid grid{widest, rung.cell, static_cast<size_t>(2 * request.most_bytes / bytes_for(0, 0, 1))};
    const auto cells = julia_cells(attractor.system, grid, request.survey.addresses());
    if (!cells) return std::nullopt;
    for (const auto& [point, cell] : *cells) {
      if (cell == rung.cell) rung.add(point);
    }
    return 0;
  };
  // A point is within a sixteenth of a cell of a flat set, but only within half a cell in height.
  return add_anchored(request, {.find = find, .lifetime = attractor.rank == 2 ? 6 : 2}, sink);
}

Slack add_julia_cells(const LeafRequest& request, LeafSink& sink) {
  const Survey& survey = request.survey;
  if (survey.options.dithers) return add_anchored_julia(request, sink);
  const Affine& transform = survey.spec.transform;
  const double scale = survey.scale();
  const double cell_per_pixel = request.bead_diameter(1) / kCellsPerBead / scale;
  const auto widest = [&](const Box& box) {
    return cell_per_pixel *
           resolution_over(request.lod, transform(box.center()), scale * box.size().length() / 2).finest;
  };
  const JuliaGrid grid{widest, cell_per_pixel * resolution_over(request.lod.view, survey.hull).finest,
                       static_cast<size_t>(request.most_bytes / bytes_for(0, 0, 1))};
  const auto cells = julia_cells(survey.attractor->system, grid, survey.addresses());
  if (!cells) return std::nullopt;
  if (cells->empty()) throw InputError("no point of the Julia set was found; try `method: random`");
  for (const auto& [point, cell] : *cells)
    sink.add_bead(transform(point.position), cell * kCellsPerBead * scale / 2,
                  survey.material_at(point.address));
  return 0;
}

}  // namespace

Traits traits_of(const JuliaSet& /*set*/) { return {.noun = "a Julia set", .takes_cells = true}; }

// The roots never diverge, so only their lifts, which are affine, decide whether it converges.
Attractor analyse(const JuliaSet& set) { return analyse(AffineIfs{set.code}); }

LeafSource source_of(const JuliaSet& /*set*/, const GeometrySpec& spec, Method method) {
  if (method == Method::kRandom) return random_source();
  if (spec.cells) return cover_source(spec, add_julia_grid, julia_cover);
  return {"a bead for each cell that the set meets", {"detail"}, add_julia_cells, nullptr, 1.25};
}

std::optional<double> dimension_of(const JuliaSet& /*set*/, const Attractor& /*attractor*/) {
  return std::nullopt;
}

}  // namespace frond
