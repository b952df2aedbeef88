#include "scene/graph/model.h"

#include <fmt/core.h>
#include <map>

#include "scene/fractal/escape/escape.h"
#include "scene/graph/derived.h"
#include "scene/graph/grown.h"
#include "scene/graph/levels.h"

namespace frond {

namespace {

// Into how many sizes the copies that need pixels of that octave are sorted. In a flight, a step of a whole
// octave would change a copy's shade at a stroke. But each size of bead is stored, so large copies get fewer.
double steps_in(int octave, double copies, const Survey& survey, double width) {
  constexpr double kMostCells = 2e6;  // in the boxes of an octave's sizes; a fraction of them hold beads
  if (!survey.options.dithers) return 1;
  double steps = levels_per_octave(survey);
  if (choose_strategy(survey).exact) return steps;
  const double dimension = survey.fractal->traits().is_affine ? survey.dimension : 2;
  const double cells = std::pow(std::ldexp(width / survey.spec.detail, -octave) / 2,
                                std::min<double>(dimension, survey.attractor->rank));
  steps *= 2;
  while (steps > 1 && copies > 1 && std::min(steps, copies) * cells > kMostCells) steps /= 2;
  return steps;
}

// For each copy, the octave of the pixel size that it needs, in the object's own units.
std::vector<double> octaves_of(const Survey& survey, const LodRequirements& lod,
                               const std::vector<Copy>& copies, double height) {
  constexpr double kFewestPixels = 24;  // across the coarsest copy, which must still keep its shape
  constexpr double kMostPixels = 8192;  // across one that the camera stands in
  const bool exact = choose_strategy(survey).exact;
  const Ball ball = ball_around(survey.hull);
  const double width = 2 * std::max(ball.radius, 1e-30);
  const Foot foot = foot_of(survey);
  std::vector<double> octaves;
  octaves.reserve(copies.size());
  std::map<int, double> counts;  // of copies, by whole octave
  for (const Copy& copy : copies) {
    const Vec3 center = placement(copy, foot, height)(ball.center);
    // Half its radius, since little of a plant is at the very front of its ball.
    const double radius = copy.scale * ball.radius / 2;
    double pixel = resolution_over(lod, center, radius).finest / copy.scale;
    // Each octave of beads is stored, so a shadow or an image gets no more than the picture's width.
    if (!exact && !is_direct(lod)) {
      const double direct = resolution_over(lod.view, center, radius).finest / copy.scale;
      pixel = std::max(pixel, std::min(direct, width / std::max(lod.view.width, 1024)));
    }
    const double coarsest = width / kFewestPixels / std::max(survey.spec.detail, 1.0);
    pixel = std::min(std::max(pixel, width / kMostPixels), coarsest);
    const int whole = std::ilogb(pixel);
    octaves.push_back(whole + std::min(std::log2(std::ldexp(pixel, -whole)), 0.999));
    ++counts[whole];
  }
  std::map<double, double> steps;
  for (const auto& [whole, count] : counts) steps[whole] = steps_in(whole, count, survey, width);
  for (double& octave : octaves) {
    const double own = steps[std::floor(octave)];
    octave = std::floor(own * octave) / own;
  }
  return octaves;
}

// The levels of detail that an object needs: one, or for a scatter one for each octave of pixel size.
struct LevelOrder {
  std::vector<double> octaves;      // of each copy
  std::map<double, size_t> levels;  // by octave
};

LevelOrder order_levels(Model& model, const ModelRequest& request,
                        std::array<std::vector<LodLevel>, 2>& stores) {
  const Survey& survey = *request.survey;
  LevelOrder order{octaves_of(survey, request.lod, request.copies, request.height)};
  const double pixel = order.octaves.empty() ? resolution_over(request.lod, survey.hull).finest
                                             : std::exp2(std::ranges::min(order.octaves));
  model = {request.survey, request.lod, choose_strategy(survey, pixel)};
  std::vector<LodLevel>& levels = stores[model.strategy.exact ? 1 : 0];
  const bool has_one_level = model.strategy.exact && model.strategy.depth;
  if (order.octaves.empty()) {
    order.levels[0] = levels.size();
    levels.push_back({&model, request.lod, pixel});
  }
  for (double& octave : order.octaves) {
    if (has_one_level) octave = 0;
    if (order.levels.try_emplace(octave, levels.size()).second)
      levels.push_back({&model, {uniform_view(std::exp2(octave))}, pixel});
  }
  return order;
}

// `root_of` takes the number of a copy.
ModelRoot scattered(const ModelRequest& request, const std::function<ModelRoot(size_t)>& root_of,
                    Graph& graph) {
  const Foot foot = foot_of(*request.survey);
  ModelRoot all;
  Node node;
  node.instances.reserve(request.copies.size());
  for (size_t i = 0; i < request.copies.size(); ++i) {
    const ModelRoot level = root_of(i);
    if (graph[level.instance.node].bounds.isEmpty()) continue;
    const Copy& copy = request.copies[i];
    node.instances.push_back({placement(copy, foot, request.height) * level.instance.map, level.instance.node,
                              level.instance.material_id, copy.tint});
    all.largest = std::max(all.largest, copy.scale * level.largest);
    all.slack = std::max(all.slack, copy.scale * level.slack);
  }
  all.instance.node = add_node(graph, std::move(node));
  return all;
}

void apply_cuts(const Survey& survey, Instance& instance, Graph& graph) {
  if (survey.spec.cuts.empty()) return;
  instance = {.node = add_node(graph, {.instances = {instance}, .cuts = survey.spec.cuts}),
              .material_id = instance.material_id};
}

bool is_cut_away(const Survey& survey) {
  return std::ranges::any_of(survey.spec.cuts, [&](const HalfSpace& cut) {
    return std::ranges::all_of(survey.hull,
                               [&](const Vec3& point) { return cut.normal.dot(point) > cut.offset; });
  });
}

// `first` is the first node that was added for it, and `family` the number of objects that were built
// together.
void finish_model(Model& model, const std::shared_ptr<Graph>& graph, size_t first, size_t family) {
  Instance& root = model.root.instance;
  if (!(*graph)[root.node].bounds.isEmpty()) root.bounds = bounds_of((*graph)[root.node], root.map);
  model.bytes += bytes_of(std::span(*graph).subspan(first));
  model.graph = graph;
  if (family > 1)
    model.strategy.reasons.push_back(
        fmt::format("built together with {} more that differ only in transform or material", family - 1));
  if (is_cut_away(*model.survey)) model.strategy.notes.emplace_back("`cut` takes all of it away");
}

// For each copy, or for the one object, the length in the scene's units at which a piece becomes a leaf.
std::vector<double> shortest_pieces(const ModelRequest& request) {
  const Survey& survey = *request.survey;
  const GeometrySpec& spec = survey.spec;
  std::vector<double> lengths;
  if (spec.foliage) {
    // Copies within half an octave of each other in size share their sprigs, and so the size of their leaves.
    const double middle = spec.scatter ? std::sqrt(spec.scatter->scale.x * spec.scatter->scale.y) : 1;
    for (const Copy& copy : request.copies)
      lengths.push_back(spec.foliage->twig / middle /
                        std::exp2(std::round(2 * std::log2(copy.scale / middle)) / 2));
    if (lengths.empty()) lengths.push_back(spec.foliage->twig);
  } else if (spec.depth) {
    lengths.resize(std::max<size_t>(request.copies.size(), 1), 0);
  } else {
    for (const double octave : octaves_of(survey, request.lod, request.copies, request.height))
      lengths.push_back(spec.detail * std::exp2(octave));
    if (lengths.empty()) lengths.push_back(spec.detail * resolution_over(request.lod, survey.hull).finest);
  }
  return lengths;
}

// Throws if the leaves would overlap so deeply that tracing a ray through them would take too long. Where the
// pixel chose their size, they are made larger instead.
void limit_overlap(const Survey& survey, std::vector<double>& lengths, std::vector<std::string>& notes) {
  constexpr double kMostOverlap = 1000;
  const GeometrySpec& spec = survey.spec;
  const double excess = survey.dimension - survey.attractor->rank;
  const double whole = 2 * survey.piece.radius * survey.scale();
  const double least = excess > 0 ? whole * std::pow(kMostOverlap, -1 / excess) : 0;
  const double by_depth = spec.depth ? whole * std::pow(survey.attractor->convergence.ratio, *spec.depth) : 0;
  if (std::max(std::ranges::min(lengths), by_depth) >= least) return;
  if (spec.foliage || spec.depth)
    throw InputError(fmt::format("the maps overlap too much to trace pieces under {:.2g} long; {}", least,
                                 spec.depth ? "lower `depth`" : "raise `foliage.size`"));
  for (double& length : lengths) length = std::max(length, least);
  notes.push_back(fmt::format("the maps overlap too much to trace leaves under {:.2g} wide", least));
}

Model grown_model(const ModelRequest& request, GrownBuilder& builder, Graph& graph) {
  const Survey& survey = *request.survey;
  const GeometrySpec& spec = survey.spec;
  Model model{request.survey, request.lod, choose_strategy(survey)};
  model.mesh = survey.mesh;
  model.fits_any_view = spec.foliage || spec.depth;
  std::vector<double> lengths = shortest_pieces(request);
  limit_overlap(survey, lengths, model.strategy.notes);
  if (spec.foliage && spec.foliage->twig >= 2 * survey.piece.radius * survey.scale())
    model.strategy.notes.emplace_back(
        "all of it is one leaf; lower `foliage.size`, which is in the scene's units");
  std::map<std::pair<size_t, double>, ModelRoot> roots;
  const auto root_of = [&](size_t copy) {
    const auto [entry, is_new] = roots.try_emplace({copy % Growth::kVariants, lengths[copy]});
    if (!is_new) return entry->second;
    Instance& root = entry->second.instance;
    root = {spec.transform, builder.build(copy, lengths[copy] / survey.scale()), survey.material_at(0)};
    if (!graph[root.node].bounds.isEmpty()) apply_cuts(survey, root, graph);
    return entry->second;
  };
  model.root = spec.scatter ? scattered(request, root_of, graph) : root_of(0);
  if (graph[model.root.instance.node].bounds.isEmpty())
    model.strategy.notes.emplace_back("nothing of it is left to draw");
  return model;
}

std::vector<Model> grown_models(std::span<const ModelRequest> requests, double memory_budget) {
  const auto graph = std::make_shared<Graph>();
  const Survey& survey = *requests[0].survey;
  GrownBuilder builder(survey, choose_strategy(survey).depth, *graph, memory_budget);
  std::vector<Model> models;
  for (const ModelRequest& request : requests) {
    const size_t first = graph->size();
    finish_model(models.emplace_back(grown_model(request, builder, *graph)), graph, first, requests.size());
  }
  return models;
}

std::vector<Model> derived_models(std::span<const ModelRequest> requests, double memory_budget) {
  const auto graph = std::make_shared<Graph>();
  DerivedBuilder builder(*graph, memory_budget);
  std::vector<Model> models;
  for (const ModelRequest& request : requests) {
    const Survey& survey = *request.survey;
    const size_t first = graph->size();
    std::vector<ModelRoot> roots = builder.roots_for(survey, request.lod);
    for (ModelRoot& root : roots) {
      if (!(*graph)[root.instance.node].bounds.isEmpty()) apply_cuts(survey, root.instance, *graph);
    }
    const auto root_of = [&](size_t copy) { return roots[copy % roots.size()]; };
    models.push_back({.survey = request.survey,
                      .lod = request.lod,
                      .strategy = choose_strategy(survey),
                      .root = survey.spec.scatter ? scattered(request, root_of, *graph) : roots[0],
                      .mesh = survey.mesh,
                      .fits_any_view = !follows_pixel(survey)});
    finish_model(models.back(), graph, first, requests.size());
  }
  return models;
}

// An escape-time solid is one node, or in a scatter one for each size of pixel.
Model marched_model(const ModelRequest& request) {
  const Survey& survey = *request.survey;
  const auto graph = std::make_shared<Graph>();
  const auto root_for = [&](const LodRequirements& lod) {
    const NodeId node =
        add_node(*graph, {.solid = std::make_shared<const ColoredSolid>(solid_for(survey, lod))});
    // Highlights are widened as on leaves of this size: each of the first rounds about halves the bumps.
    const double bumps = std::exp2(1 - std::min((*graph)[node].solid->estimator.rounds, 4));
    ModelRoot root{{survey.spec.transform, node, survey.material_at(0)}, bumps * survey.scale()};
    apply_cuts(survey, root.instance, *graph);
    return root;
  };
  const std::vector<double> octaves = octaves_of(survey, request.lod, request.copies, request.height);
  std::map<double, ModelRoot> levels;
  for (const double octave : octaves) levels[octave];
  for (auto& [octave, root] : levels) root = root_for({uniform_view(std::exp2(octave))});
  Model model{request.survey, request.lod, choose_strategy(survey)};
  model.root = octaves.empty()
                   ? root_for(request.lod)
                   : scattered(request, [&](size_t copy) { return levels[octaves[copy]]; }, *graph);
  const Estimator& finest = (*graph)[0].solid->estimator;
  model.strategy.reasons = {fmt::format("{}, with up to {} iterations in {}", model.strategy.source.name,
                                        finest.rounds, finest.in_doubles ? "doubles" : "floats")};
  finish_model(model, graph, 0, 1);
  return model;
}

}  // namespace

std::vector<Model> build_models(std::span<const ModelRequest> requests, double memory_budget) {
  if (requests[0].survey->attractor->extent) {
    std::vector<Model> models(requests.size());
    std::ranges::transform(requests, models.begin(), marched_model);
    return models;
  }
  if (requests[0].survey->attractor->derivation) return derived_models(requests, memory_budget);
  if (requests[0].survey->spec.is_grown()) return grown_models(requests, memory_budget);
  std::vector<Model> models(requests.size());
  std::vector<LevelOrder> orders;
  orders.reserve(requests.size());
  std::array<std::vector<LodLevel>, 2> levels;  // of beads, and of exact leaves
  for (size_t i = 0; i < requests.size(); ++i) orders.push_back(order_levels(models[i], requests[i], levels));

  // A mesh is stretched to the unit cube in an exact leaf, and keeps its proportions in a bead.
  const std::shared_ptr<const Mesh>& mesh = requests[0].survey->mesh;
  const std::array meshes{
      mesh && !levels[0].empty() ? std::make_shared<const Mesh>(in_proportion(*mesh)) : mesh, mesh};
  const std::array graphs{std::make_shared<Graph>(), std::make_shared<Graph>()};
  build_bead_levels(levels[0], *graphs[0], memory_budget);
  build_tier_levels(levels[1], *graphs[1]);

  for (size_t i = 0; i < requests.size(); ++i) {
    Model& model = models[i];
    const Survey& survey = *model.survey;
    const size_t store = model.strategy.exact ? 1 : 0;
    Graph& graph = *graphs[store];
    const size_t first = graph.size();
    for (const auto& [octave, level] : orders[i].levels)
      apply_cuts(survey, levels[store][level].root.instance, graph);
    const auto root_of = [&](size_t copy) {
      return levels[store][orders[i].levels.at(orders[i].octaves[copy])].root;
    };
    model.root = survey.spec.scatter ? scattered(requests[i], root_of, graph)
                                     : levels[store][orders[i].levels.at(0)].root;
    model.mesh = meshes[store];
    finish_model(model, graphs[store], first, requests.size());
  }
  return models;
}

}  // namespace frond
