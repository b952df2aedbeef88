#include "scene/graph/grown.h"

#include "scene/base/limits.h"
#include "scene/fractal/budget.h"
#include "scene/fractal/plant/leafing.h"

namespace frond {
namespace {

// A node with no more leaves and wood than this holds them itself, which is quicker to trace.
constexpr size_t kFewParts = 200;
// The radius of a joint, as a share of the length of a last piece. Thinner ones are stubs.
constexpr double kThinnestBall = 0.08;

}  // namespace

GrownBuilder::GrownBuilder(const Survey& survey, std::optional<int> depth, Graph& graph, double memory_budget)
    : survey_(survey),
      growth_(survey),
      depth_(depth),
      graph_(graph),
      memory_budget_(memory_budget),
      fattening_(fattening_of(survey)),
      levels_per_octave_(levels_per_octave(survey)),
      dither_(dither_of(survey)) {}

// Without foliage, the generator has a say in when a piece is as small as a pixel.
double GrownBuilder::length_of(ForkId fork) const {
  return survey_.spec.foliage ? growth_.length_of(fork) : 2 * survey_.piece.radius;
}

NodeId GrownBuilder::build(size_t copy, double shortest) {
  const ForkId root = growth_.root(copy);
  return node_for({root, levels_per_octave_ * std::log2(length_of(root) / shortest), depth_.value_or(-1),
                   survey_.coloring->by == ColorBy::kLeaf ? Address() : survey_.empty_word().address});
}

NodeId GrownBuilder::node_for(const Order& order) {
  if (const auto known = nodes_.find(order); known != nodes_.end()) return known->second;
  Node node;
  std::optional<std::vector<Piece>> pieces = gather(order, kFewParts, node);
  if (!pieces) pieces = gather(order, std::nullopt, node = {});
  for (const Piece& piece : *pieces) {
    Order inner = piece.order;
    inner.level = std::round(inner.level);
    if (inner.address.open == 1) inner.address = {};
    const NodeId child = node_for(inner);
    if (graph_[child].bounds.isEmpty()) continue;
    const double floor = std::max(1e-6 * norm(piece.map.linear), 1e-100);
    node.instances.push_back({.map = survey_.attractor->self_similar
                                         ? piece.map
                                         : thickened_about(piece.map, floor, survey_.piece.center),
                              .node = child,
                              .material_id = material_of(order, piece)});
  }
  node.leaves.shrink_to_fit();
  enforce(limits::kGrownParts, static_cast<double>(parts_ += node.leaves.size() + node.instances.size()));
  require_memory(bytes_ += bytes_of(std::span(&node, 1)), memory_budget_,
                 "`scatter.count`, or the number of maps");
  const NodeId id = add_node(graph_, std::move(node));
  if (!graph_[id].instances.empty()) fit_parts(graph_, id);
  return nodes_[order] = id;
}

std::optional<std::vector<GrownBuilder::Piece>> GrownBuilder::gather(const Order& order,
                                                                     std::optional<size_t> most_leaves,
                                                                     Node& node) {
  const double shortest = length_of(order.fork) / std::exp2(order.level / levels_per_octave_);
  const size_t letters = survey_.attractor->system.affine.size();
  std::vector<Piece> shared;
  size_t opened = 0;
  for (std::vector<Piece> open{{order}}; !open.empty();) {
    const Piece piece = open.back();
    open.pop_back();
    // Whether the node's own piece divides was decided above it.
    if (piece.order.level <= dither_ * (opened == 0 ? -0.6 : piece.turn - 0.5) || piece.order.letters == 0) {
      add_leaf(order, piece, shortest, node);
      continue;
    }
    const Fork& fork = growth_.open(piece.order.fork);
    // A handful of leaves is not worth a node.
    const bool is_small = piece.order.level < levels_per_octave_ && fork.shoots.size() <= 8;
    if (fork.starts_sprig && opened > 0 && !most_leaves && !is_small) {
      shared.push_back(piece);
      continue;
    }
    if (++opened; most_leaves && std::max(node.leaves.size() + open.size(), opened) > *most_leaves)
      return std::nullopt;
    add_wood(piece, shortest, node);
    for (size_t i = 0; i < fork.shoots.size(); ++i) {
      const Shoot& shoot = fork.shoots[i];
      const Mat3 at_rest = piece.at_rest * shoot.at_rest;
      const double length = std::max(norm(at_rest) * length_of(fork.children[i]), 1e-300);
      open.push_back(
          {{fork.children[i], levels_per_octave_ * std::log2(length / shortest),
            std::max(piece.order.letters - 1, -1), extended(piece.order.address, shoot.letter, letters)},
           piece.map * shoot.map,
           at_rest,
           shoot.vigor,
           mix(piece.key ^ fork.key, i),
           to_unit(mix(fork.key, i))});
    }
  }
  return shared;
}

// `mapped` is slow, and is needed only where a map can flatten the solid.
Solid GrownBuilder::placed(const Affine& map, const Solid& solid) const {
  return survey_.attractor->self_similar ? Solid{solid.shape, map * solid.frame, solid.taper}
                                         : mapped(map, solid);
}

void GrownBuilder::add_wood(const Piece& piece, double shortest, Node& node) {
  const Fork& fork = growth_.open(piece.order.fork);
  const bool is_twig = fork.thickest_joint * norm(piece.at_rest) < kThinnestBall * shortest;
  for (const Leaf& part : is_twig ? fork.twig_wood : fork.wood)
    node.leaves.push_back({placed(piece.map, part.solid), part.material_id});
}

void GrownBuilder::add_leaf(const Order& whole, const Piece& piece, double shortest, Node& node) const {
  const GeometrySpec& spec = survey_.spec;
  if (spec.foliage) {
    if (!spec.mesh) return;
    const double length = piece.vigor * shortest * spec.foliage->size / spec.foliage->twig;
    const std::optional<Vec3> up =
        growth_.plane() ? std::nullopt : std::optional(growth_.peek(whole.fork).up);
    const auto colors = survey_.coloring->by == ColorBy::kLeaf ? survey_.addresses() : 0;
    node.leaves.push_back({foliage_leaf(*spec.mesh, piece.map, piece.at_rest, length, up, piece.key),
                           colors > 0 ? survey_.material_at(static_cast<std::uint32_t>(piece.key % colors))
                                      : material_of(whole, piece)});
    return;
  }
  Solid solid = survey_.generator;
  if (fattening_.weight > 0)
    solid.frame.linear *= enlargement(fattening_, std::exp2(piece.order.level / levels_per_octave_));
  solid = placed(piece.map, solid);
  if (spec.leaves == Leaves::kBeads) solid.frame.linear = diagonal(Vec3(norm(solid.frame.linear)));
  node.leaves.push_back({solid, material_of(whole, piece)});
}

MaterialId GrownBuilder::material_of(const Order& whole, const Piece& piece) const {
  return whole.address.open > 1 ? survey_.material_at(piece.order.address.value) : kInherit;
}

}  // namespace frond
