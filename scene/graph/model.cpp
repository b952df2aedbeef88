#include "scene/graph/model.h"

#include <fmt/core.h>

#include <cmath>

#include "scene/base/stretch.h"
#include "scene/graph/beads.h"

namespace frond {
namespace {

using BuildFor = std::function<ModelRoot(const LodRequirements&)>;

// Whether exact leaves would lie so deep upon each other that a ray could never get through them.
bool too_crowded(const Survey& survey, double pixel) {
  const GeometrySpec& spec = survey.spec;
  const Attractor& attractor = survey.attractor;
  const bool asked_for = spec.leaves == Leaves::kExact || (spec.generator && !spec.leaves);
  if (spec.depth) {
    double volume = 0;
    for (const Affine& map : attractor.system.affine) {
      volume += std::pow(std::abs(map.linear.determinant()), attractor.rank / 3.0);
    }
    return std::pow(volume, *spec.depth) > (asked_for ? 1e6 : 1e3);
  }
  // A set may hold another at full size.
  const double rate = spec.code.edges.empty() ? attractor.convergence.ratio : slowest_rate(attractor.system);
  if (rate > 0.95 && !asked_for) return true;
  const double width = 2 * survey.piece.radius * norm(spec.transform.linear) / (spec.detail * pixel);
  return std::pow(std::clamp(width, 1.0, 4096.0), survey.dimension - attractor.rank) > (asked_for ? 256 : 8);
}

// Levels past the precision of a double cost time, and can change no picture.
std::optional<int> deepest_useful(const Survey& survey) {
  const double ratio = survey.attractor.convergence.ratio;
  if (!survey.spec.depth || ratio >= 1 || std::pow(ratio, *survey.spec.depth - 1) > 1e-30)
    return std::nullopt;
  return std::max(1, static_cast<int>(std::ceil(-30 / std::log10(ratio))));
}

// For each copy, the octave of the pixel size that it needs, in the object's own units.
std::vector<int> octaves_of(const Survey& survey, const LodRequirements& lod, const Copies& copies) {
  constexpr double kFewestPixels = 24;  // across the coarsest copy, which must still keep its shape
  constexpr double kMostPixels = 8192;  // across one that the camera stands in
  const Ball ball = ball_around(survey.hull);
  const double width = 2 * std::max(ball.radius, 1e-30);
  const Foot foot = foot_of(survey.hull);
  std::vector<int> octaves;
  octaves.reserve(copies.copies.size());
  for (const Copy& copy : copies.copies) {
    const Vec3 center = placement(copy, foot, copies.height)(ball.center);
    // Half its radius, since little of a plant is at the very front of its ball.
    const double radius = copy.scale * ball.radius / 2;
    double pixel = resolution_over(lod, center, radius).finest / copy.scale;
    // Each octave of beads is stored, so a shadow or an image gets no more than the picture's width.
    if (!survey.exact && !is_direct(lod)) {
      const double direct = resolution_over(lod.view, center, radius).finest / copy.scale;
      pixel = std::max(pixel, std::min(direct, width / std::max(lod.view.width, 1024)));
    }
    const double coarsest = width / kFewestPixels / std::max(survey.spec.detail, 1.0);
    octaves.push_back(std::ilogb(std::min(std::max(pixel, width / kMostPixels), coarsest)));
  }
  return octaves;
}

ModelRoot build_copies(Model& model, const Copies& copies, const std::vector<int>& octaves,
                       const BuildFor& build_for) {
  const Foot foot = foot_of(model.survey->hull);
  std::map<int, ModelRoot> levels;
  ModelRoot all;
  Node node;
  node.instances.reserve(copies.copies.size());
  for (size_t i = 0; i < copies.copies.size(); ++i) {
    const int octave = model.exact && model.survey->spec.depth ? 0 : octaves[i];
    if (!levels.contains(octave)) levels[octave] = build_for({uniform_view(std::exp2(octave))});
    const ModelRoot& level = levels[octave];
    const Copy& copy = copies.copies[i];
    node.instances.push_back({placement(copy, foot, copies.height) * level.instance.map, level.instance.node,
                              level.instance.material_id, copy.tint});
    all.largest = std::max(all.largest, copy.scale * level.largest);
    all.slack = std::max(all.slack, copy.scale * level.slack);
  }
  all.instance.node = add_node(model.graph, std::move(node));
  return all;
}

ModelRoot with_cuts(ModelRoot built, Model& model) {
  const std::vector<HalfSpace>& cuts = model.survey->spec.cuts;
  if (cuts.empty()) return built;
  built.instance = {.node = add_node(model.graph, {.instances = {built.instance}, .cuts = cuts}),
                    .material_id = built.instance.material_id};
  return built;
}

}  // namespace

Model build_model(std::shared_ptr<const Survey> survey, const LodRequirements& lod, const Copies& copies,
                  double memory_budget) {
  Model model{.lod = lod, .notes = survey->notes};
  if (const std::optional<int> depth = survey->exact ? deepest_useful(*survey) : std::nullopt) {
    model.notes.push_back(
        fmt::format("drawn at depth {}, since deeper levels are too small for any camera", *depth));
    auto shallower = std::make_shared<Survey>(*survey);
    shallower->spec.depth = depth;
    survey = std::move(shallower);
  }
  model.survey = survey;
  const GeometrySpec& spec = survey->spec;
  const std::vector<int> octaves = octaves_of(*survey, lod, copies);
  const double pixel = octaves.empty() ? resolution_over(lod, survey->hull).finest
                                       : std::exp2(*std::min_element(octaves.begin(), octaves.end()));
  const auto build = [&](auto& builder) {
    const BuildFor build_for = [&](const LodRequirements& wanted) {
      return with_cuts(builder.build(wanted), model);
    };
    model.built = spec.scatter ? build_copies(model, copies, octaves, build_for) : build_for(lod);
  };

  model.exact = has_exact_leaves(*survey, pixel);
  if (survey->exact && !model.exact && (spec.leaves == Leaves::kExact || spec.generator)) {
    model.notes.emplace_back("the maps overlap too much to trace exact leaves this small; drawn with beads");
  }
  if (model.exact) {
    TierBuilder builder(*survey, model.graph, pixel);
    build(builder);
    model.fits_any_view = spec.depth && !builder.thickens();
  } else {
    BeadBuilder builder(*survey, model.graph, memory_budget);
    build(builder);
    model.notes.insert(model.notes.end(), builder.notes().begin(), builder.notes().end());
    if (builder.coarsening() > 1) {
      model.notes.push_back(fmt::format(
          "too many beads to store, so the finest are {:.1f} times the size that `detail` asks for",
          builder.coarsening()));
    } else if (builder.condensation_coarsening() > 1) {
      model.notes.push_back(
          fmt::format("too many condensation solids to store, so pieces under {:.1f} pixels have none",
                      builder.condensation_coarsening() * spec.detail));
    } else if (builder.slighted_indirect()) {
      model.notes.emplace_back(
          "too many beads to store, so its shadows and images are coarser than `detail` asks");
    }
  }
  model.mesh =
      spec.mesh && !model.exact ? std::make_shared<const Mesh>(in_proportion(*spec.mesh)) : spec.mesh;
  const auto keeps_nothing = [&](const HalfSpace& cut) {
    return std::ranges::all_of(survey->hull,
                               [&](const Vec3& point) { return cut.normal.dot(point) > cut.offset; });
  };
  if (std::ranges::any_of(spec.cuts, keeps_nothing)) model.notes.emplace_back("`cut` takes all of it away");
  model.built.instance.bounds = bounds_of(model.graph[model.built.instance.node], model.built.instance.map);
  return model;
}

bool has_exact_leaves(const Survey& survey, double pixel) {
  return survey.exact && !too_crowded(survey, pixel);
}

Affine placement(const Copy& copy, const Foot& foot, double height) {
  height += copy.rise - copy.scale * std::min(copy.slope * foot.radius, foot.most_sinking);
  const double c = copy.scale * std::cos(copy.turn);
  const double s = copy.scale * std::sin(copy.turn);
  return Affine{Mat3(c, 0, s, 0, copy.scale, 0, -s, 0, c), {copy.place.x, height, copy.place.y}} *
         translation(-foot.middle);
}

double bytes_of(const Model& model) {
  double bytes = 0;
  for (const Node& node : model.graph) {
    bytes += bytes_for(static_cast<double>(node.instances.size()), static_cast<double>(node.leaves.size()),
                       static_cast<double>(node.beads.size()));
    if (node.grid) bytes += bytes_of(*node.grid);
  }
  return bytes;
}

Foot foot_of(const Hull& hull) {
  const Box box = box_around(hull);
  Box lowest;
  for (const Vec3& point : hull) {
    if (point.y <= box.min.y + 0.01 * box.size().y) lowest.extendBy(point);
  }
  return {{lowest.center().x, box.min.y, lowest.center().z},
          std::hypot(lowest.size().x, lowest.size().z) / 2,
          box.size().y / 4};
}

}  // namespace frond
