#include "renderer/lights/area_light.h"

#include "renderer/lights/aim.h"
#include "renderer/sampling/warp.h"
#include "scene/base/random.h"
#include "scene/base/stretch.h"

namespace frond {
namespace {

// By how much a map multiplies areas, on average.
double area_scale(const Mat3& m) {
  const Vec3 x = column(m, 0), y = column(m, 1), z = column(m, 2);
  return std::sqrt((x.cross(y).length2() + y.cross(z).length2() + z.cross(x).length2()) / 3);
}

double area_of(const Box& box) {
  const Vec3 size = box.size();
  return 2 * (size.x * size.y + size.y * size.z + size.z * size.x);
}

Ball ball_of(const Box& box) { return {box.center(), box.size().length() / 2}; }

Glow scaled(const Glow& glow, double by) { return {glow.flux * by, glow.area * by, glow.inheriting * by}; }

// The graph with its materials, as the walk sees it. A node's children are its instances, then its leaves.
struct GlowingGraph {
  const Graph& graph;
  std::span<const Color> emissions;
  std::span<const GlowingNode> nodes;
  double mesh_area;

  Glow with_material(const Glow& glow, MaterialId material) const {
    if (material == kInherit) return glow;
    const double bright = luminance(emissions[material]);
    return {glow.flux + bright * glow.inheriting, glow.area + (bright > 0 ? glow.inheriting : 0)};
  }

  Glow of_child(const Node& node, size_t child) const {
    if (child < node.instances.size()) {
      const Instance& instance = node.instances[child];
      return with_material(scaled(nodes[instance.node].total, area_scale(instance.map.linear)),
                           instance.material_id);
    }
    const Leaf leaf = leaf_at(node, child - node.instances.size());
    const double unit_area = leaf.solid.shape == Shape::kMesh   ? mesh_area
                             : leaf.solid.shape == Shape::kCube ? 24
                                                                : 4 * kPi;
    return with_material({.inheriting = unit_area * area_scale(leaf.solid.frame.linear)}, leaf.material_id);
  }
};

// Leaves hide each other, so no more shows than would cover the node's box.
Glow unhidden(const Glow& sum, const Node& node) {
  return scaled(sum, 1 / std::hypot(1.0, (sum.area + sum.inheriting) / area_of(node.bounds)));
}

// The beads are shared among the materials by the lengths of their runs.
Glow glow_of_grid(const GlowingGraph& graph, const BeadGrid& grid) {
  const double end = static_cast<double>(grid.bricks.size()) * (grid.flat ? 64 : 8);
  const double area = grid.beads * kPi * grid.diameter * grid.diameter;
  Glow sum;
  for (size_t i = 0; i < grid.run_starts.size(); ++i) {
    const double length =
        (i + 1 < grid.run_starts.size() ? grid.run_starts[i + 1] : end) - grid.run_starts[i];
    sum += graph.with_material({.inheriting = area * length / end}, grid.run_materials[i]);
  }
  return sum;
}

GlowingNode glowing_node(const GlowingGraph& graph, const Node& node) {
  if (node.grid) return {.total = unhidden(glow_of_grid(graph, *node.grid), node)};
  std::vector<Ball> balls;
  balls.reserve(node.instances.size() + node.leaves.size() + node.beads.size());
  for (const Instance& instance : node.instances) balls.push_back(ball_of(instance.bounds));
  for (size_t i = 0; i < node.leaves.size() + node.beads.size(); ++i)
    balls.push_back(ball_of(bounds_of(leaf_at(node, i).solid)));
  if (balls.empty()) return {};
  GlowingNode result{build_ball_tree(balls, node.beads.empty() && balls.size() < 100'000 ? 1 : 16)};
  result.branches = sums_over(result.tree, Glow{}, [&](size_t child) { return graph.of_child(node, child); });
  result.total = unhidden(result.branches[0], node);
  return result;
}

// A part of the object, in the world.
struct Piece {
  Instance instance;
  std::optional<Solid> leaf;  // in place of the node
  std::vector<HalfSpace> cuts;
  double chance = 1;
};

// Whether rays aimed at the piece's box would mostly find its light, and be about as good as each other.
bool is_ready(const GlowingGraph& graph, const Instance& piece, const Receiver& receiver) {
  if (graph.graph[piece.node].grid) return true;  // packed beads are aimed at as a whole
  const Box& box = graph.graph[piece.node].bounds;
  const double covered =
      graph.with_material(graph.nodes[piece.node].total, piece.material_id).area / area_of(box);
  const double radius = radius_of({Shape::kCube, {piece.map.linear * diagonal(box.size() / 2)}});
  const bool has_one_leaf = graph.graph[piece.node].leaf_count == 1;
  return covered > 0.25 && !has_one_leaf &&
         (piece.map(box.center()) - receiver.position).length() > 1.2 * radius;
}

// Goes to one of the node's children.
void step_down(const GlowingGraph& graph, const Receiver& receiver, double number, Piece& piece) {
  Instance& outer = piece.instance;
  const Node& node = graph.graph[outer.node];
  const GlowingNode& glowing = graph.nodes[outer.node];
  const double scale = norm(outer.map.linear);
  const auto flux_of = [&](const Glow& glow) { return graph.with_material(glow, outer.material_id).flux; };
  const auto importance = [&](size_t branch) {
    const Ball& ball = glowing.tree.branches[branch].ball;
    const Ball placed{outer.map(ball.center), scale * ball.radius};
    for (const HalfSpace& cut : piece.cuts) {
      if (cut.normal.dot(placed.center) - cut.offset > placed.radius * cut.normal.length()) return 0.0;
    }
    const auto [distance, cosine] = reach_of(placed, receiver);
    return flux_of(glowing.branches[branch]) * cosine / (distance * distance);
  };
  const size_t tip = pick_tip(glowing.tree, importance, number, piece.chance);
  if (!(flux_of(glowing.branches[tip]) > 0)) piece.chance = 0;
  if (piece.chance == 0) return;

  const std::span<const std::uint32_t> bucket = glowing.tree.items_of(tip);
  size_t child = bucket[0];
  for (size_t i = 0; bucket.size() > 1 && i < bucket.size(); ++i) {
    const double share = flux_of(graph.of_child(node, bucket[i])) / flux_of(glowing.branches[tip]);
    child = bucket[i];
    number -= share;
    if (number >= 0 && i + 1 < bucket.size()) continue;
    piece.chance *= share;
    break;
  }
  MaterialId material = kInherit;
  if (child < node.instances.size()) {
    const Instance& inner = node.instances[child];
    material = inner.material_id;
    outer.map = outer.map * inner.map;
    outer.node = inner.node;
  } else {
    const Leaf leaf = leaf_at(node, child - node.instances.size());
    material = leaf.material_id;
    piece.leaf = leaf.solid;
    piece.leaf->frame = outer.map * leaf.solid.frame;
  }
  if (material != kInherit) outer.material_id = material;
}

Solid box_solid(const Affine& map, const Box& box) {
  const Vec3 half = box.size() / 2 + Vec3(kFloatRounding * max_component(box.size()));
  return {Shape::kCube, map * Affine{diagonal(half), box.center()}};
}

}  // namespace

Glow& Glow::operator+=(const Glow& other) {
  return *this = {flux + other.flux, area + other.area, inheriting + other.inheriting};
}

AreaLight area_light_of(const Model& model, std::uint32_t object, std::vector<Color> emissions,
                        const AreaLight* alike) {
  const auto nodes = alike ? alike->nodes : std::make_shared<std::vector<GlowingNode>>(model.graph->size());
  const double mesh_area = model.mesh ? area_of(*model.mesh) : 0;
  const GlowingGraph graph{*model.graph, emissions, *nodes, mesh_area};
  for (NodeId i = 0; !alike && i < nodes->size(); ++i) (*nodes)[i] = glowing_node(graph, model.node(i));
  const Instance& root = model.root.instance;
  const double flux = graph.of_child({.instances = {root}}, 0).flux;
  return {object, std::move(emissions), nodes, ball_of(root.bounds), flux, mesh_area};
}

LightSample sample_li(const AreaLight& light, const Aggregate& aggregate, const Receiver& receiver,
                      const Vec2f& point, float choice) {
  const Model& model = *aggregate.models[light.object].model;
  const GlowingGraph graph{*model.graph, light.emissions, *light.nodes, light.mesh_area};
  // One float cannot pick among a billion leaves. It stratifies the first steps, and seeds the rest.
  Random random(
      mix(std::bit_cast<std::uint32_t>(choice), std::bit_cast<std::uint64_t>(std::array{point.x, point.y})));
  Piece piece{model.root.instance};
  const auto goes_on = [&] {
    const bool above_cuts = piece.cuts.size() < model.survey->spec.cuts.size();
    return !piece.leaf && (above_cuts || !is_ready(graph, piece.instance, receiver));
  };
  for (double number = choice + 0x1p-24 * random.uniform(); goes_on(); number = random.uniform()) {
    if (piece.cuts.empty()) piece.cuts = cuts_of(aggregate, light.object, piece.instance);
    step_down(graph, receiver, number, piece);
    if (piece.chance == 0) return {};
  }

  const Solid target =
      piece.leaf ? *piece.leaf : box_solid(piece.instance.map, model.node(piece.instance.node).bounds);
  const Aim aim = aim_at(target, receiver.position, point);
  if (!(aim.pdf > 0)) return {};
  const Interval kept = interval_in(piece.cuts, {receiver.position, aim.direction});
  if (kept.is_empty()) return {};
  const double skipped = std::max(kept.near, 0.0);
  const Ray ray{receiver.position + aim.direction * skipped, aim.direction};
  std::optional<Intersection> found;
  if (piece.leaf) {
    found = intersect_leaf(aggregate, light.object, piece.instance, *piece.leaf, ray);
  } else {
    found = intersect_piece(aggregate, light.object, piece.instance, ray);
  }
  if (!found || skipped + found->distance > kept.far) return {};
  const Color& radiance = light.emissions[found->hit.material_id];
  // The shadow ray must stop short of the leaf itself.
  const double short_by = found->hit.margin / std::max(std::abs(found->hit.normal.dot(ray.direction)), 1e-3);
  return {ray.direction, skipped + found->distance - short_by,
          radiance * static_cast<float>(1 / (piece.chance * aim.pdf)),
          pdf_li(light, receiver.position, radiance)};
}

float pdf_li(const AreaLight& light, const Vec3& from, const Color& radiance) {
  // An ideal sampler's pdf is the radiance over all the light that arrives. Ours wastes rays on leaves that
  // are hidden, and most of all from among them.
  const double distance2 = (light.bounds.center - from).length2();
  const double radius2 = light.bounds.radius * light.bounds.radius;
  const double efficiency = 0.1 + 0.6 * distance2 / (distance2 + radius2);
  return static_cast<float>(
      std::min(efficiency * luminance(radiance) * 4 * (distance2 + 0.25 * radius2) / light.flux, 1e30));
}

}  // namespace frond
