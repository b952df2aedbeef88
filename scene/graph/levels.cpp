#include "scene/graph/levels.h"

#include <map>
#include <utility>

#include "scene/graph/beads.h"
#include "scene/graph/tiers.h"

namespace frond {

namespace {

// The memory that alike objects may take beyond the one that needs most. After that they reuse what is built.
constexpr double kSpareBytes = 6e6;
constexpr double kBytesInFlight = 1e8;  // up to this, alike objects in a flight each get beads of their own

// Beads that were built for one size of pixel throughout, and so can stand anywhere.
struct EvenBeads {
  Affine transform;  // of the object that they were built for
  double pixel = 0;
  ModelRoot root;
  double bytes = 0;
};

// Whether single leaves can be made out, or are exported as spheres. They must then not be turned or
// stretched.
bool shows_single_leaves(const Survey& survey) {
  const GeometrySpec& spec = survey.spec;
  return spec.depth || spec.cells || spec.generator || spec.detail > 2 ||
         survey.attractor->largest_sphere > 0 || survey.options.in_doubles;
}

// How many times finer than `pixel` the beads would be, if moved to this object. Infinite if they would be
// too coarse, or visibly distorted.
double surplus_of(const EvenBeads& beads, const Survey& survey, double pixel) {
  const Mat3 change = survey.spec.transform.linear * beads.transform.linear.gjInverse();
  const Vec3 stretch = svd(change).values;
  const bool only_scales = norm(change - diagonal(Vec3(stretch.x))) < 1e-9 * stretch.x;
  const bool keeps_leaves = survey.spec.primitive == Shape::kSphere ? is_similarity(change) : only_scales;
  if (stretch.x * beads.pixel > 1.2 * pixel || (shows_single_leaves(survey) && !keeps_leaves))
    return kInfinity;
  return pixel / (stretch.z * beads.pixel);
}

ModelRoot placed(const EvenBeads& beads, const Affine& transform) {
  const Affine change = transform * inverse(beads.transform);
  ModelRoot root = beads.root;
  root.instance.map = change * root.instance.map;
  root.slack *= norm(change.linear);
  return root;
}

// Whether one size of bead throughout would cost little more than following the view does.
bool suits_even_beads(const LodLevel& level) {
  // What a cut removes is built too, so this goes by the uncut object.
  const Survey& survey = *level.model->survey;
  Hull uncut;
  append_mapped(survey.spec.transform, survey.own_hull, uncut);
  const Hull& whole = survey.spec.cuts.empty() ? survey.hull : uncut;
  const Resolution needed = resolution_over(level.lod, whole);
  return needed.coarsest < kEvenSpread * needed.finest ||
         box_around(whole).size().length() < 1024 * needed.finest;
}

bool has_grid(std::span<const Node> nodes) {
  return std::ranges::any_of(nodes, [](const Node& node) { return node.grid != nullptr; });
}

}  // namespace

void build_tier_levels(std::span<LodLevel> levels, Graph& graph) {
  // The object that needs most goes first, so that its tiers can serve the rest.
  std::multimap<double, LodLevel*> by_pixel;
  for (LodLevel& level : levels) by_pixel.emplace(level.pixel / level.model->survey->scale(), &level);
  std::map<int, TierBuilder> builders;  // by the octave of their thickening
  double spare = kSpareBytes;
  for (const auto& [own_pixel, level] : by_pixel) {
    Model& model = *level->model;
    const double floor = thickening_for(*model.survey, level->pixel);
    TierBuilder& builder =
        builders.try_emplace(std::ilogb(floor), *model.survey, model.strategy.depth, floor, graph)
            .first->second;
    if (spare < 0) builder.economise();
    const size_t first = graph.size();
    level->root = builder.build(model.survey->spec.transform, level->lod);
    const double bytes = bytes_of(std::span(graph).subspan(first));
    model.bytes += bytes;
    if (&model != by_pixel.begin()->second->model) spare -= bytes;
    model.fits_any_view = model.strategy.depth && floor == 0;
  }
}

void build_bead_levels(std::span<LodLevel> levels, Graph& graph, double memory_budget) {
  if (levels.empty()) return;
  const Model& first = *levels.front().model;
  const bool is_alone = levels.back().model == &first;
  double spent = 0;
  BeadBuilder builder(*first.survey, first.strategy, graph);
  const auto build = [&](LodLevel& level, const LodRequirements& lod) {
    const size_t before = graph.size();
    level.root = builder.build(*level.model->survey, lod, memory_budget);
    const double bytes = bytes_of(std::span(graph).subspan(before));
    level.model->bytes += bytes;
    memory_budget -= bytes;
    spent += bytes;
    return bytes;
  };

  // By the pixel in the attractor's own units, so that the finest is built first and can serve the rest.
  std::multimap<double, std::pair<LodLevel*, double>> sharing;
  for (LodLevel& level : levels) {
    const Survey& survey = *level.model->survey;
    const double pixel = resolution_over(level.lod, survey.hull).finest;
    const bool may_share = !is_alone && (survey.spec.cuts.empty() || !first.strategy.source.heeds_cuts);
    // Shared beads change at a stroke when another object's come to suit better.
    const bool holds_still = survey.options.dithers && spent < kBytesInFlight;
    if (may_share && !holds_still && suits_even_beads(level)) {
      sharing.emplace(pixel / survey.scale(), std::pair(&level, pixel));
    } else {
      build(level, level.lod);
    }
  }
  std::vector<EvenBeads> built;
  double spare = kSpareBytes;
  for (const auto& [own_pixel, wanted] : sharing) {
    const auto [level, pixel] = wanted;
    const Survey& survey = *level->model->survey;
    const auto surplus = [&, pixel = pixel](const EvenBeads& beads) {
      return surplus_of(beads, survey, pixel);
    };
    const auto best = std::ranges::min_element(built, {}, surplus);
    const double finer = best == built.end() ? kInfinity : surplus(*best);
    // Beads that are much too fine make thin lines faint, so a coarser level is built while there is room.
    if (finer < 1.3 || (finer < kInfinity && best->bytes / std::pow(finer, 1.5) > spare)) {
      level->root = placed(*best, survey.spec.transform);
      continue;
    }
    const double bytes = build(*level, {uniform_view(pixel)});
    if (!built.empty()) spare -= bytes;
    built.push_back({survey.spec.transform, pixel, level->root, bytes});
  }

  const std::vector<std::string> notes = builder.notes(first.survey->spec);
  const char* const store =
      has_grid(graph) ? "packed in grids, since there are too many to store one by one" : "stored one by one";
  for (const Model* last = nullptr; const LodLevel& level : levels) {
    if (level.model == std::exchange(last, level.model)) continue;
    Strategy& strategy = level.model->strategy;
    strategy.notes.insert(strategy.notes.end(), notes.begin(), notes.end());
    strategy.reasons.emplace_back(store);
  }
}

}  // namespace frond
