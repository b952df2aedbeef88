#include "renderer/lights/area_light.h"

#include "renderer/lights/aim.h"
#include "renderer/sampling/warp.h"
#include "scene/base/random.h"
#include "scene/fractal/escape/escape.h"

namespace frond {

// The light and the area of the leaves in some part of a node, less what they hide of each other.
struct Glow {
  double flux = 0;        // luminance times area, of those whose material is known
  double area = 0;        // of those that glow among them
  double inheriting = 0;  // the area of the rest

  Glow operator+(const Glow& other) const {
    return {flux + other.flux, area + other.area, inheriting + other.inheriting};
  }
  Glow operator*(double by) const { return {flux * by, area * by, inheriting * by}; }
};

// A node's children are its instances, then its leaves.
struct GlowingNode {
  Glow total;
  Target target;                      // its slabs, in the frame of its tier
  double half = 1;                    // the size of that frame's unit
  LightTree tree;                     // of its children
  std::vector<std::uint32_t> places;  // of its children, in that tree's order
  std::vector<std::uint64_t>
      first_leaves;  // the number of each instance's first leaf, and then one past their last
};

struct GlowingGraph {
  std::shared_ptr<const Graph> graph;
  std::vector<GlowingNode> nodes;
  std::vector<double> luminances;  // of each material
  double inherited = 0;            // the most that a leaf with no material of its own may have
  Target ball, cube, mesh;
  double mesh_area = 0;
};

namespace {

// By how much a map multiplies areas, on average.
double area_scale(const Mat3& m) {
  const Vec3 x = column(m, 0), y = column(m, 1), z = column(m, 2);
  return std::sqrt((x.cross(y).length2() + y.cross(z).length2() + z.cross(x).length2()) / 3);
}

Glow with_material(const GlowingGraph& glowing, const Glow& glow, MaterialId material) {
  if (material == kInherit) return glow;
  const double bright = glowing.luminances[material];
  return {glow.flux + bright * glow.inheriting, glow.area + (bright > 0 ? glow.inheriting : 0)};
}

Glow glow_of_instance(const GlowingGraph& glowing, const Instance& instance) {
  return with_material(glowing, glowing.nodes[instance.node].total * area_scale(instance.map.linear),
                       instance.material_id);
}

Glow glow_of_child(const GlowingGraph& glowing, const Node& node, size_t child) {
  if (child < node.instances.size()) return glow_of_instance(glowing, node.instances[child]);
  const Leaf leaf = leaf_at(node, child - node.instances.size());
  const double unit_area = leaf.solid.shape == Shape::kMesh   ? glowing.mesh_area
                           : leaf.solid.shape == Shape::kCube ? 24
                                                              : 4 * kPi;
  return with_material(glowing, {.inheriting = unit_area * area_scale(leaf.solid.frame.linear)},
                       leaf.material_id);
}

double power_of_child(const GlowingGraph& glowing, const Node& node, size_t child) {
  const Glow glow = glow_of_child(glowing, node, child);
  return glow.flux + glow.inheriting * glowing.inherited;
}

// The beads are shared among the materials by the lengths of their runs.
Glow glow_of_grid(const GlowingGraph& glowing, const BeadGrid& grid) {
  const double end = static_cast<double>(grid.bricks.size()) * (grid.flat ? 64 : 8);
  const double area = grid.beads * kPi * grid.diameter * grid.diameter;
  Glow sum;
  for (size_t i = 0; i < grid.run_starts.size(); ++i) {
    const double length =
        (i + 1 < grid.run_starts.size() ? grid.run_starts[i + 1] : end) - grid.run_starts[i];
    sum = sum + with_material(glowing, {.inheriting = area * length / end}, grid.run_materials[i]);
  }
  return sum;
}

// About a quarter of the box's area, shared evenly among the materials.
Glow glow_of_solid(const GlowingGraph& glowing, const ColoredSolid& solid) {
  const double area = solid.bounds.size().length2() / 2 / static_cast<double>(solid.materials.size());
  Glow sum;
  for (const MaterialId material : solid.materials)
    sum = sum + with_material(glowing, {.inheriting = area}, material);
  return sum;
}

double area_of_target(const GlowingNode& node) { return node.target.area * node.half * node.half; }

GlowingNode glowing_node(const GlowingGraph& glowing, const Node& node, const Tier& tier,
                         std::span<const Tier> tiers) {
  if (node.bounds.isEmpty()) return {};
  Slabs slabs = tier.slabs;
  for (Slab& slab : slabs) slab.half += kFloatRounding;
  GlowingNode result{node.grid    ? glow_of_grid(glowing, *node.grid)
                     : node.solid ? glow_of_solid(glowing, *node.solid)
                                  : Glow{},
                     target_of(halves_of(slabs)), max_component(node.bounds.size()) / 2};
  const size_t instances = node.instances.size(), count = instances + node.leaves.size() + node.beads.size();
  for (size_t child = 0; child < count; ++child)
    result.total = result.total + glow_of_child(glowing, node, child);
  // Leaves hide each other, so no more shows than would cover the slabs.
  result.total =
      result.total *
      (1 / std::hypot(1.0, (result.total.area + result.total.inheriting) / area_of_target(result)));

  const auto bounds_of_child = [&](size_t child) -> LightBounds {
    const Box box =
        child < instances ? node.instances[child].bounds : bounds_of(leaf_at(node, child - instances).solid);
    if (box.isEmpty()) return {{node.bounds.center()}};
    return {ball_around(box), power_of_child(glowing, node, child)};
  };
  result.tree = light_tree_of(count, bounds_of_child, node.beads.empty() && count < 100'000 ? 1 : 16);
  result.places.resize(count);
  for (std::uint32_t place = 0; place < count; ++place) result.places[result.tree.balls.order[place]] = place;
  result.first_leaves = {count - instances};
  for (const Instance& instance : node.instances)
    result.first_leaves.push_back(result.first_leaves.back() +
                                  (instance.bounds.isEmpty() ? 0 : tiers[instance.node].leaves));
  return result;
}

std::shared_ptr<const GlowingGraph> glowing_graph(const TracedModel& traced,
                                                  std::span<const Color> emissions) {
  const Model& model = *traced.model;
  const auto glowing = std::make_shared<GlowingGraph>(GlowingGraph{model.graph});
  for (const Color& emission : emissions) glowing->luminances.push_back(luminance(emission));
  // The materials of the condensation come first, and no leaf inherits those.
  const size_t own = std::min(model.survey->spec.condensation.size(), emissions.size() - 1);
  glowing->inherited = std::ranges::max(std::span(glowing->luminances).subspan(own));
  glowing->mesh = glowing->cube = target_of(halves_of(slabs_of(kUnitCube)));
  if (model.mesh) {
    glowing->mesh_area = area_of(*model.mesh);
    const std::vector<HalfSpace>& faces = model.mesh->faces;
    if (!faces.empty() && faces.size() <= Target::kMostFaces) glowing->mesh = target_of(faces);
  }
  const std::span<const Tier> tiers = traced.shared->tiers;
  for (NodeId i = 0; i < model.graph->size(); ++i)
    glowing->nodes.push_back(glowing_node(*glowing, model.node(i), tiers[i], tiers));
  return glowing;
}

// A part of the object, with a receiver in its frame.
struct Piece {
  NodeId node;
  MaterialId material;
  LeafRange leaves;
  Mat3 to_world;
  Receiver receiver;
  std::vector<HalfSpace> cuts;
  double chance = 1;
  const Target* target = nullptr;  // once the walk has ended

  void enter(const Affine& map) {
    const Vec3 x = column(map.linear, 0), y = column(map.linear, 1), z = column(map.linear, 2);
    const Vec3 from = receiver.position - map.offset;
    receiver.position =
        Vec3(y.cross(z).dot(from), z.cross(x).dot(from), x.cross(y).dot(from)) * (1 / x.cross(y).dot(z));
    const Vec3 normal = transpose_times(map.linear, receiver.normal);
    receiver.normal = normal * (1 / std::sqrt(normal.length2() + 1e-300));
    for (HalfSpace& cut : cuts) cut = preimage(map, cut);
    to_world = to_world * map.linear;
  }
};

// Whether rays aimed at the piece's slabs would mostly find its light, and be about as good as each other.
bool is_ready(const GlowingGraph& glowing, const Piece& piece) {
  const Node& node = (*glowing.graph)[piece.node];
  const GlowingNode& own = glowing.nodes[piece.node];
  // Packed beads and escape-time solids are aimed at as a whole. So are leaves too many to tell apart by
  // their numbers.
  if (node.grid || node.solid || node.leaf_count >= 0x1p63) return true;
  if (node.leaf_count == 1 || !node.cuts.empty()) return false;
  const Vec3 center = node.bounds.center() + own.target.ball.center * own.half;
  const double radius = own.target.ball.radius * own.half;
  const auto is_whole = [&](const HalfSpace& cut) { return cut.offset - cut.normal.dot(center) > 0; };
  return with_material(glowing, own.total, piece.material).area > 0.4 * area_of_target(own) &&
         (center - piece.receiver.position).length2() > 1.5 * radius * radius &&
         std::ranges::all_of(piece.cuts, is_whole);
}

void enter_child(const GlowingGraph& glowing, size_t child, Piece& piece) {
  const Node& node = (*glowing.graph)[piece.node];
  if (child >= node.instances.size()) {
    const Solid solid = leaf_at(node, child - node.instances.size()).solid;
    piece.leaves = {piece.leaves.object, piece.leaves.first + (child - node.instances.size()), 0};
    piece.target = solid.shape == Shape::kSphere ? &glowing.ball
                   : solid.shape == Shape::kMesh ? &glowing.mesh
                                                 : &glowing.cube;
    return piece.enter(solid.frame);
  }
  const Instance& instance = node.instances[child];
  const std::vector<std::uint64_t>& firsts = glowing.nodes[piece.node].first_leaves;
  piece.leaves = {piece.leaves.object, piece.leaves.first + firsts[child],
                  firsts[child + 1] - firsts[child] - 1};
  piece.node = instance.node;
  if (instance.material_id != kInherit) piece.material = instance.material_id;
  piece.enter(instance.map);
}

// Walks down until the piece has a target, or no chance. `choose(piece)` gives a child, and multiplies the
// chance.
template <class Choose>
Piece walk_down(const AreaLight& light, const Receiver& receiver, Choose choose) {
  const GlowingGraph& glowing = *light.graph;
  Piece piece{light.root.node, light.root.material_id, {light.object, 0, ~std::uint64_t{0}}, {}, receiver};
  piece.enter(light.root.map);
  while (!piece.target && piece.chance > 0) {
    const Node& node = (*glowing.graph)[piece.node];
    if (is_ready(glowing, piece)) {
      const GlowingNode& own = glowing.nodes[piece.node];
      piece.target = &own.target;
      piece.receiver.position = (piece.receiver.position - node.bounds.center()) * (1 / own.half);
      piece.to_world *= own.half;
    } else {
      piece.cuts.insert(piece.cuts.end(), node.cuts.begin(), node.cuts.end());
      if (const size_t child = choose(piece); piece.chance > 0) enter_child(glowing, child, piece);
    }
  }
  return piece;
}

// The share of its tip's power that the child has.
double share_in_tip(const GlowingGraph& glowing, NodeId id, size_t tip, size_t child) {
  const std::span<const std::uint32_t> bucket = glowing.nodes[id].tree.balls.items_of(tip);
  if (bucket.size() == 1) return 1;
  double sum = 1e-300;
  for (const std::uint32_t other : bucket) sum += power_of_child(glowing, (*glowing.graph)[id], other);
  return power_of_child(glowing, (*glowing.graph)[id], child) / sum;
}

// Picks a child of the tip in proportion to its power. `number` is uniform.
size_t pick_in_tip(const GlowingGraph& glowing, NodeId id, size_t tip, float number) {
  const std::span<const std::uint32_t> bucket = glowing.nodes[id].tree.balls.items_of(tip);
  if (bucket.size() == 1) return bucket[0];
  std::array<double, 16> sums{};
  double sum = 0;
  for (size_t i = 0; i < bucket.size(); ++i)
    sums[i] = sum += power_of_child(glowing, (*glowing.graph)[id], bucket[i]);
  const auto before = std::span(sums).first(bucket.size() - 1);
  return bucket[static_cast<size_t>(std::ranges::upper_bound(before, number * sum) - before.begin())];
}

float as_pdf(double pdf) { return pdf > 0 ? static_cast<float>(std::min(pdf, 1e30)) : 0; }

}  // namespace

AreaLight area_light_of(const TracedModel& traced, std::uint32_t object, std::vector<Color> emissions,
                        const AreaLight* alike) {
  const std::shared_ptr<const GlowingGraph> graph = alike ? alike->graph : glowing_graph(traced, emissions);
  const Instance& root = traced.model->root.instance;
  return {object, std::move(emissions),     graph,
          root,   ball_around(root.bounds), glow_of_instance(*graph, root).flux};
}

GlowSample sample_li(const AreaLight& light, const Receiver& receiver, const Vec2f& point, float choice) {
  // One float cannot pick among a billion leaves. It stratifies the first steps, and seeds the rest.
  Random random(
      mix(std::bit_cast<std::uint32_t>(choice), std::bit_cast<std::uint64_t>(std::array{point.x, point.y})));
  const Piece found = walk_down(light, receiver, [&](Piece& piece) -> size_t {
    if (piece.chance < 1e-3) choice = static_cast<float>(random.uniform());
    const auto [tip, chance] =
        pick_light(light.graph->nodes[piece.node].tree, piece.receiver, piece.cuts, choice);
    piece.chance *= chance;
    if (chance == 0) return 0;
    const size_t child = pick_in_tip(*light.graph, piece.node, tip, static_cast<float>(random.uniform()));
    piece.chance *= share_in_tip(*light.graph, piece.node, tip, child);
    return child;
  });
  if (!found.target) return {};
  const Aim aim = aim_at(*found.target, found.to_world, found.receiver.position, point);
  return {aim.direction, as_pdf(found.chance * aim.pdf), found.leaves};
}

float pdf_li(const AreaLight& light, const Receiver& receiver, const Vec3& direction, std::uint64_t leaf) {
  const Piece found = walk_down(light, receiver, [&](Piece& piece) {
    const GlowingNode& own = light.graph->nodes[piece.node];
    const std::vector<std::uint64_t>& firsts = own.first_leaves;
    const std::uint64_t number = leaf - piece.leaves.first;
    const size_t child =
        number < firsts[0]
            ? firsts.size() - 1 + number
            : static_cast<size_t>(std::ranges::upper_bound(firsts, number) - firsts.begin()) - 1;
    const auto [tip, chance] = chance_of_light(own.tree, piece.receiver, piece.cuts, own.places[child]);
    piece.chance *= chance > 0 ? chance * share_in_tip(*light.graph, piece.node, tip, child) : 0;
    return child;
  });
  return found.target ? as_pdf(found.chance *
                               pdf_of_aim(*found.target, found.to_world, found.receiver.position, direction))
                      : 0;
}

}  // namespace frond
