#include "scene/graph/beads.h"

#include <fmt/core.h>

#include "scene/fractal/affine/affine.h"
#include "scene/fractal/fixed_point.h"
#include "scene/graph/leaf_store.h"
#include "scene/graph/packing.h"

namespace frond {

BeadBuilder::BeadBuilder(const Survey& survey, const Strategy& strategy, Graph& graph)
    : source_(strategy.source), may_pack_(strategy.may_pack), graph_(graph) {
  if (source_.cover) cells_ = count_cells(*survey.attractor, source_.cover);
}

ModelRoot BeadBuilder::build(const Survey& survey, const LodRequirements& lod, double memory_budget) {
  constexpr double kMostBeads = 4e6;
  // While it is built, a bead takes about three times its final size.
  const double most_bytes = std::min(bytes_for(0, 0, kMostBeads), std::max(memory_budget / 3, 1e6));
  const auto attempt = [&](const LodRequirements& wanted, double coarsen) {
    return try_build({survey, wanted, coarsen, most_bytes, memory_budget, cells_});
  };
  least_solid_ = {1, 1};
  // Shadows and images give way first, so that they never cost the camera its detail.
  for (LodRequirements limited = lod; !is_direct(lod) && limited.most_gain > 1;) {
    if (const std::optional<ModelRoot> root = attempt(limited, 1)) return *root;
    limited.most_gain = limited.most_gain > 64 ? 64 : limited.most_gain / 4;
    coarsened_indirect_ = true;
  }
  for (double coarsen = 1; coarsen < 1e20; coarsen *= source_.coarsening_step) {
    const std::optional<ModelRoot> root = attempt({lod.view}, coarsen);
    if (!root) continue;
    coarsening_ = std::max(coarsening_, coarsen);
    return *root;
  }
  throw InputError("this code has too many leaves at any size");
}

std::vector<std::string> BeadBuilder::notes(const GeometrySpec& spec) const {
  std::vector<std::string> notes(source_notes_.begin(), source_notes_.end());
  if (coarsening_ > 1) {
    notes.push_back(
        fmt::format("too many beads to store, so the finest are {:.1f} times the size that `detail` asks for",
                    coarsening_));
  } else if (condensation_coarsening_ > 1) {
    notes.push_back(
        fmt::format("too many condensation solids to store, so pieces under {:.1f} pixels have none",
                    condensation_coarsening_ * spec.detail));
  } else if (coarsened_indirect_) {
    notes.emplace_back("too many beads to store, so its shadows and images are coarser than `detail` asks");
  }
  return notes;
}

std::optional<ModelRoot> BeadBuilder::try_build(const LeafRequest& request) {
  // Unpacked beads take some 100 bytes each while they are built.
  constexpr double kMostBeforePacking = 1.8e6;
  if (!may_pack_) return try_storing(request);
  const Survey& survey = request.survey;
  const Resolution needed = resolution_over(request.lod, survey.hull);
  const double diameter = request.bead_diameter(needed.finest);
  const bool is_even = needed.coarsest < kEvenSpread * needed.finest;
  // Packing builds what a cut removes too, which is a waste if that is nearly all.
  const auto width_of = [](const Hull& hull) { return box_around(hull).size().length(); };
  const bool mostly_cut_away =
      !survey.spec.cuts.empty() && 8 * width_of(survey.hull) < survey.scale() * width_of(survey.own_hull);
  // Packed beads move from frame to frame, so a flight puts them off until larger beads would not do either.
  const double most = survey.options.dithers ? 8 * kMostBeforePacking : kMostBeforePacking;
  const bool too_many =
      is_even && !mostly_cut_away && cells_.at(diameter / kCellsPerBead / survey.scale()) > most;
  std::optional<ModelRoot> root = too_many ? std::nullopt : try_storing(request);
  if (!root) root = try_packing(request, is_even ? std::optional(diameter) : std::nullopt);
  return !root && too_many ? try_storing(request) : root;
}

std::optional<ModelRoot> BeadBuilder::try_storing(const LeafRequest& request) {
  LeafSink sink;
  const Slack slack = source_.emit(request, sink);
  if (!slack) return std::nullopt;
  source_notes_.insert(sink.notes.begin(), sink.notes.end());
  return ModelRoot{store_leaves(std::move(sink), request.survey.spec.primitive, graph_), 0, *slack};
}

std::optional<ModelRoot> BeadBuilder::try_packing(const LeafRequest& request,
                                                  std::optional<double> diameter) {
  const Survey& survey = request.survey;
  const double most_bytes = 1.4 * request.most_bytes;  // grids need little room besides while they are built
  std::optional<Packing> packing = diameter ? pack_flat(survey, *diameter, most_bytes) : std::nullopt;
  // A failure takes seconds, so the next try has to ask for much less.
  double& least = least_solid_[is_direct(request.lod) ? 0 : 1];
  if (!packing && request.coarsen >= least) {
    packing = pack_solid(survey, request.lod, request.bead_diameter(1), kSolidBead, most_bytes);
    if (!packing && request.coarsen == 1)
      packing = pack_solid(survey, request.lod, request.bead_diameter(1), kSparseBead, most_bytes);
    least = packing ? least : 1.5 * request.coarsen;
  }
  if (!packing) return std::nullopt;
  if (survey.options.dithers)
    source_notes_.emplace(
        "too many beads to hold still through the film, so they may shimmer; raise `detail`");
  ModelRoot root{store_grids(std::move(packing->grids), survey.spec.primitive, graph_), 0, packing->error};
  // The solids are stored one by one. Where there are too many, the smallest are left to the beads.
  for (LeafRequest larger = request; !survey.spec.condensation.empty(); larger.coarsen *= 1.5) {
    LeafSink sink;
    if (!add_words(larger, sink) || sink.bytes() > most_bytes / 6) continue;
    condensation_coarsening_ = std::max(condensation_coarsening_, larger.coarsen);
    const Instance solids = store_leaves(std::move(sink), survey.spec.primitive, graph_);
    root.instance = {.node = add_node(graph_, {.instances = {root.instance, solids}})};
    break;
  }
  return root;
}

}  // namespace frond
