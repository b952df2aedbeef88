#include "scene/graph/derived.h"

#include "scene/fractal/budget.h"
#include "scene/fractal/fractal.h"

namespace frond {

bool follows_pixel(const Survey& survey) {
  const auto* system = std::get_if<LSystem>(survey.fractal.get());
  return system && !system->width && !survey.spec.scatter;
}

std::vector<ModelRoot> DerivedBuilder::roots_for(const Survey& survey, const LodRequirements& lod) {
  constexpr double kLeastPixels = 1.2;
  const Derivation& own = *survey.attractor->derivation;
  double width = own.width;
  if (follows_pixel(survey) && own.solids() > 0) {
    // In steps, so that objects at about one distance share their nodes.
    const double least = kLeastPixels * resolution_over(lod.view, survey.hull).finest / survey.scale();
    width = std::max(
        width, std::min(std::exp2(std::round(4 * std::log2(least)) / 4), survey.attractor->ball.radius / 20));
  }
  if (!roots_.contains(width)) {
    const std::optional<Derivation> wider =
        width > own.width ? widened(std::get<LSystem>(*survey.fractal), own, width) : std::nullopt;
    roots_[width] = add_nodes(survey, wider ? *wider : own);
  }
  std::vector<ModelRoot> roots = roots_[width];
  for (ModelRoot& root : roots)
    root = {{survey.spec.transform, root.instance.node, 0}, root.largest * survey.scale()};
  return roots;
}

std::vector<ModelRoot> DerivedBuilder::add_nodes(const Survey& survey, const Derivation& derivation) {
  const Assembly& assembly = derivation.assembly;
  double bytes = 0;
  for (const GrammarPart& part : assembly.parts)
    bytes +=
        bytes_for(static_cast<double>(part.placements.size()), static_cast<double>(part.leaves.size()), 0);
  require_memory(bytes, memory_budget_, "`depth` or `maxdepth`");
  memory_budget_ -= bytes;

  // Glass and exports replace a thin leaf with a solid one.
  const std::shared_ptr<const Mesh>& mesh = survey.fractal->grammar()->mesh;
  const Affine to_mesh = mesh == survey.mesh ? Affine() : inverse(mesh->frame) * survey.mesh->frame;
  const std::vector<std::uint16_t>& entries = survey.coloring->entries;
  const size_t own = derivation.own_materials;
  const auto first = static_cast<NodeId>(graph_.size());
  std::vector<double> radii;  // of each part's largest solid; of a branch, across it
  for (const GrammarPart& part : assembly.parts) {
    Node node{.leaves = part.leaves};
    double radius = 0;
    for (auto& [solid, material] : node.leaves) {
      const Mat3& frame = solid.frame.linear;
      radius = std::max(radius, solid.shape == Shape::kBranch ? column(frame, 0).length() : norm(frame));
      if (solid.shape == Shape::kMesh) solid.frame = solid.frame * to_mesh;
      if (material >= own)
        material = static_cast<MaterialId>(own + entries[(material - own) % entries.size()]);
    }
    for (const auto& [map, inner] : part.placements) {
      node.instances.push_back({map, first + inner});
      radius = std::max(radius, norm(map.linear) * radii[inner]);
    }
    radii.push_back(radius);
    const NodeId id = add_node(graph_, std::move(node));
    if (!part.placements.empty()) fit_parts(graph_, id);
  }
  std::vector<ModelRoot> roots;
  roots.reserve(assembly.roots.size());
  for (const PartId root : assembly.roots)
    roots.push_back({{.node = first + root}, radii[root] / survey.piece.radius});
  return roots;
}

}  // namespace frond
