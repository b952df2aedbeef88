#include "scene/pieces/model.h"

#include <fmt/core.h>

#include <cmath>

#include "scene/base/stretch.h"
#include "scene/pieces/beads.h"

namespace frond {
namespace {

using BuildFor = std::function<Built(const Demand&)>;

// Whether exact leaves would lie so deep upon each other that a ray could never get through them.
bool too_crowded(const Plan& plan, double pixel) {
  const Form& form = plan.form;
  const Attractor& attractor = plan.attractor;
  const bool asked_for = form.leaves == Leaves::kExact || (form.generator && !form.leaves);
  if (form.depth) {
    double volume = 0;
    for (const Affine& map : attractor.system.affine) {
      volume += std::pow(std::abs(map.linear.determinant()), attractor.rank / 3.0);
    }
    return std::pow(volume, *form.depth) > (asked_for ? 1e6 : 1e3);
  }
  // A set may hold another at full size.
  const double rate = form.code.edges.empty() ? attractor.convergence.ratio : slowest_rate(attractor.system);
  if (rate > 0.95 && !asked_for) return true;
  const double width = 2 * plan.piece.radius * norm(form.transform.linear) / (form.detail * pixel);
  return std::pow(std::clamp(width, 1.0, 4096.0), plan.dimension - attractor.rank) > (asked_for ? 256 : 8);
}

// Levels past the precision of a double cost time, and can change no picture.
std::optional<int> deepest_useful(const Plan& plan) {
  const double ratio = plan.attractor.convergence.ratio;
  if (!plan.form.depth || ratio >= 1 || std::pow(ratio, *plan.form.depth - 1) > 1e-30) return std::nullopt;
  return std::max(1, static_cast<int>(std::ceil(-30 / std::log10(ratio))));
}

// For each copy, the octave of the pixel size that it needs, in the object's own units.
std::vector<int> octaves_of(const Plan& plan, const Demand& demand, const Stand& stand) {
  constexpr double kFewestPixels = 24;  // across the coarsest copy, which must still keep its shape
  constexpr double kMostPixels = 8192;  // across one that the camera stands in
  const Ball ball = ball_around(plan.hull);
  const double width = 2 * std::max(ball.radius, 1e-30);
  const Foot foot = foot_of(plan.hull);
  std::vector<int> octaves;
  octaves.reserve(stand.copies.size());
  for (const Copy& copy : stand.copies) {
    const Vec3 center = placement(copy, foot, stand.height)(ball.center);
    // Half its radius, since little of a plant is at the very front of its ball.
    const double radius = copy.scale * ball.radius / 2;
    double pixel = resolution_over(demand, center, radius).finest / copy.scale;
    // Each octave of beads is stored, so a shadow or an image gets no more than the picture's width.
    if (!plan.exact && !is_direct(demand)) {
      const double direct = resolution_over(demand.view, center, radius).finest / copy.scale;
      pixel = std::max(pixel, std::min(direct, width / std::max(demand.view.width, 1024)));
    }
    const double coarsest = width / kFewestPixels / std::max(plan.form.detail, 1.0);
    octaves.push_back(std::ilogb(std::min(std::max(pixel, width / kMostPixels), coarsest)));
  }
  return octaves;
}

Built build_copies(Model& model, const Stand& stand, const std::vector<int>& octaves,
                   const BuildFor& build_for) {
  const Foot foot = foot_of(model.plan->hull);
  std::map<int, Built> levels;
  Built all;
  Node node;
  node.instances.reserve(stand.copies.size());
  for (size_t i = 0; i < stand.copies.size(); ++i) {
    const int octave = model.exact && model.plan->form.depth ? 0 : octaves[i];
    if (!levels.contains(octave)) levels[octave] = build_for({uniform_view(std::exp2(octave))});
    const Built& level = levels[octave];
    const Copy& copy = stand.copies[i];
    node.instances.push_back({placement(copy, foot, stand.height) * level.instance.map, level.instance.node,
                              level.instance.material_id, copy.tint});
    all.largest = std::max(all.largest, copy.scale * level.largest);
    all.slack = std::max(all.slack, copy.scale * level.slack);
  }
  all.instance.node = add_node(model.graph, std::move(node));
  return all;
}

Built with_cuts(Built built, Model& model) {
  const std::vector<HalfSpace>& cuts = model.plan->form.cuts;
  if (cuts.empty()) return built;
  built.instance = {.node = add_node(model.graph, {.instances = {built.instance}, .cuts = cuts}),
                    .material_id = built.instance.material_id};
  return built;
}

}  // namespace

Model build_model(std::shared_ptr<const Plan> plan, const Demand& demand, const Stand& stand,
                  double memory_budget) {
  Model model{.demand = demand, .notes = plan->notes};
  if (const std::optional<int> depth = plan->exact ? deepest_useful(*plan) : std::nullopt) {
    model.notes.push_back(
        fmt::format("drawn at depth {}, since deeper levels are too small for any camera", *depth));
    auto shallower = std::make_shared<Plan>(*plan);
    shallower->form.depth = depth;
    plan = std::move(shallower);
  }
  model.plan = plan;
  const Form& form = plan->form;
  const std::vector<int> octaves = octaves_of(*plan, demand, stand);
  const double pixel = octaves.empty() ? resolution_over(demand, plan->hull).finest
                                       : std::exp2(*std::min_element(octaves.begin(), octaves.end()));
  const auto build = [&](auto& builder) {
    const BuildFor build_for = [&](const Demand& wanted) { return with_cuts(builder.build(wanted), model); };
    model.built = form.scatter ? build_copies(model, stand, octaves, build_for) : build_for(demand);
  };

  model.exact = has_exact_leaves(*plan, pixel);
  if (plan->exact && !model.exact && (form.leaves == Leaves::kExact || form.generator)) {
    model.notes.emplace_back("the maps overlap too much to trace exact leaves this small; drawn with beads");
  }
  if (model.exact) {
    TierBuilder builder(*plan, model.graph, pixel);
    build(builder);
    model.fits_any_view = form.depth && !builder.thickens();
  } else {
    BeadBuilder builder(*plan, model.graph, memory_budget);
    build(builder);
    model.notes.insert(model.notes.end(), builder.notes().begin(), builder.notes().end());
    if (builder.coarsening() > 1) {
      model.notes.push_back(fmt::format(
          "too many beads to store, so the finest are {:.1f} times the size that `detail` asks for",
          builder.coarsening()));
    } else if (builder.condensation_coarsening() > 1) {
      model.notes.push_back(
          fmt::format("too many condensation solids to store, so pieces under {:.1f} pixels have none",
                      builder.condensation_coarsening() * form.detail));
    } else if (builder.slighted_indirect()) {
      model.notes.emplace_back(
          "too many beads to store, so its shadows and images are coarser than `detail` asks");
    }
  }
  model.mesh =
      form.mesh && !model.exact ? std::make_shared<const Mesh>(in_proportion(*form.mesh)) : form.mesh;
  const auto keeps_nothing = [&](const HalfSpace& cut) {
    return std::ranges::all_of(plan->hull,
                               [&](const Vec3& point) { return cut.normal.dot(point) > cut.offset; });
  };
  if (std::ranges::any_of(form.cuts, keeps_nothing)) model.notes.emplace_back("`cut` takes all of it away");
  model.built.instance.bounds = bounds_of(model.graph[model.built.instance.node], model.built.instance.map);
  return model;
}

bool has_exact_leaves(const Plan& plan, double pixel) { return plan.exact && !too_crowded(plan, pixel); }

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
