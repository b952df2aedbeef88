#include "renderer/geometry/tier.h"

#include <tbb/parallel_for.h>
#include <map>
#include <utility>

#include <numeric>
#include "renderer/geometry/clusters.h"
#include "renderer/geometry/filled.h"
#include "scene/base/stretch.h"

namespace frond {

namespace {

// Covers the rounding of a float ray across a tier, so that no child that the ray enters is skipped. It also
// starts each ray clear of the leaves that touch their bounds.
constexpr double kSlabPadding = 2e-6;

// About as many as the processor's second cache holds.
constexpr size_t kCachedInstances = 8192;

// A link, as a child of another.
struct BoundedLink {
  Link link;
  Box box;  // in the tier's frame
  size_t height = 1;
};

// An instance has the slabs of its tier, carried by its map.
Slabs slabs_around(const BoundedLink& child) {
  const TierInstance& instance = *child.link.instance;
  if (!instance.tier) return slabs_of(child.box);
  Slabs slabs = instance.tier->slabs;
  for (Slab& slab : slabs) {
    const Vec3 gradient = instance.transpose_times(slab.normal);
    const double per_length = 1 / gradient.length();
    slab = {gradient * per_length,
            (gradient * per_length).dot(instance.center.xyz) + slab.middle * per_length,
            slab.half * per_length};
  }
  return slabs;
}

std::vector<Row> slab_rows(std::span<const Slabs> children, size_t slab_count) {
  const size_t slots = (children.size() + kLanes - 1) / kLanes * kLanes;
  std::vector<Row> rows(slots / kLanes * slab_count * 4);
  for (size_t slot = 0; slot < slots; ++slot) {
    for (size_t k = 0; k < slab_count; ++k) {
      // A spare slot gets slabs that share no point.
      const Slab slab = slot < children.size() ? children[slot][k % children[slot].size()]
                                               : Slab{{1, 0, 0}, 4.0 * static_cast<double>(k), 1};
      Row* const own = &rows[(slot / kLanes * slab_count + k) * 4];
      for (int i = 0; i < 4; ++i)
        own[i][slot % kLanes] =
            static_cast<float>((i < 3 ? slab.normal[i] : -slab.middle) / (slab.half + kSlabPadding));
    }
  }
  return rows;
}

std::vector<Row> aligned_rows(std::span<const Slabs> children) {
  const size_t slots = (children.size() + kLanes - 1) / kLanes * kLanes, slab_count = children[0].size();
  std::vector<Row> rows(1 + slots / kLanes * slab_count * 2);
  for (size_t k = 0; k < slab_count; ++k) {
    for (int axis = 0; axis < 3; ++axis)
      rows[0][4 * static_cast<size_t>(axis) + k] = static_cast<float>(children[0][k].normal[axis]);
    for (size_t slot = 0; slot < slots; ++slot) {
      const Slab slab = slot < children.size() ? children[slot][k] : Slab{.half = -1};
      Row* const own = &rows[1 + (slot / kLanes * slab_count + k) * 2];
      own[0][slot % kLanes] = static_cast<float>(slab.middle);
      own[1][slot % kLanes] = static_cast<float>(slab.half + kSlabPadding);
    }
  }
  return rows;
}

BoundedLink make_parent(std::span<const BoundedLink> children, Tier& tier) {
  BoundedLink parent{{.count = static_cast<std::uint8_t>(children.size())}};
  std::vector<Link>& links = tier.child_links.emplace_back();
  links.reserve(children.size());
  std::vector<Slabs> bounds;
  size_t slab_count = 0;
  for (const BoundedLink& child : children) {
    links.push_back(child.link);
    slab_count = std::max(slab_count, bounds.emplace_back(slabs_around(child)).size());
    parent.box.extendBy(child.box);
    parent.height = std::max(parent.height, child.height + 1);
  }
  const bool is_aligned = slab_count <= 4 && std::ranges::all_of(bounds, [&](const Slabs& slabs) {
                            return std::ranges::equal(slabs, bounds[0], [](const Slab& a, const Slab& b) {
                              return a.normal.equalWithAbsError(b.normal, 1e-9);
                            });
                          });
  if (is_aligned) parent.link.to = Link::To::kAlignedChildren;
  parent.link.slabs =
      tier.slab_rows.emplace_back(is_aligned ? aligned_rows(bounds) : slab_rows(bounds, slab_count)).data();
  parent.link.children = links.data();
  parent.link.slab_count = static_cast<std::uint8_t>(slab_count);
  return parent;
}

BoundedLink parent_of(std::span<const BoundedLink> children, Tier& tier) {
  return children.size() == 1 ? children[0] : make_parent(children, tier);
}

// A tree over the boxes. `make` is given up to sixteen of them at a time, or all if they are few.
template <class Make>
BoundedLink tree_over(const Device& device, std::span<const Box> boxes, Tier& tier, Make make) {
  if (boxes.size() <= kMostChildren) {
    std::vector<std::uint32_t> all(boxes.size());
    std::iota(all.begin(), all.end(), 0);
    return make(all);
  }
  std::vector<BoundedLink> made;
  const auto join = [&](size_t count) {
    const BoundedLink parent = parent_of(std::span(made).last(count), tier);
    made.resize(made.size() - count);
    made.push_back(parent);
  };
  cluster(device, boxes, {[&](std::span<const std::uint32_t> some) { made.push_back(make(some)); }, join});
  return made[0];
}

// One tree for each kind among the node's leaves and beads.
std::vector<BoundedLink> link_leaves(const Device& device, const Node& node, const TracedMesh& mesh,
                                     Precision precision, Tier& tier) {
  const Affine to_tier = tier.from_node();
  std::map<LeafKind, std::pair<std::vector<std::uint32_t>, std::vector<Box>>> kinds;
  for (std::uint32_t index = 0; index < node.leaves.size() + node.beads.size(); ++index) {
    const Solid solid = within({to_tier}, leaf_at(node, index)).solid;
    auto& [indices, boxes] = kinds[precision == Precision::kDouble ? LeafKind::kExact : kind_of(solid, mesh)];
    indices.push_back(index);
    boxes.push_back(bounds_of(solid));
  }
  std::vector<BoundedLink> trees;
  for (const auto& [kind, leaves] : kinds) {
    LeafBlocks& blocks = *tier.blocks.emplace_back(
        std::make_unique<LeafBlocks>(LeafBlocks{kind, {&node, &mesh, tier.to_node()}}));
    trees.push_back(
        tree_over(device, leaves.second, tier, [&, &leaves = leaves](std::span<const std::uint32_t> some) {
          BoundedLink child{{.blocks = &blocks,
                             .block = static_cast<std::uint32_t>(blocks.leaves.size() / kLanes),
                             .count = static_cast<std::uint8_t>(some.size()),
                             .to = Link::To::kLeaves}};
          std::array<std::uint32_t, kMostChildren> indices;
          for (size_t i = 0; i < some.size(); ++i) {
            indices[i] = leaves.first[some[i]];
            child.box.extendBy(leaves.second[some[i]]);
          }
          for (size_t first = 0; first < some.size(); first += kLanes)
            add_block(blocks, {&indices[first], std::min(kLanes, some.size() - first)}, to_tier);
          return child;
        }));
    blocks.rows.shrink_to_fit();
  }
  return trees;
}

// Puts the tier's instances, which `boxes` bound in the node's frame, and its trees of leaves under its top.
void link_children(const Device& device, std::vector<Box> boxes, std::span<const BoundedLink> trees,
                   Tier& tier) {
  const Vec3 size = tier.bounds.size();
  tier.half = size / max_component(size) + Vec3(2 * kSlabPadding);
  for (Box& box : boxes) box = transformed(tier.from_node(), box);
  for (const BoundedLink& tree : trees) boxes.push_back(tree.box);
  const auto child_at = [&](size_t i) {
    if (i >= tier.instances.size()) return trees[i - tier.instances.size()];
    const Tier& inner = *tier.instances[i].tier;
    BoundedLink child{inner.top, boxes[i], inner.height};
    child.link.instance = &tier.instances[i];
    return child;
  };
  BoundedLink top = tree_over(device, boxes, tier, [&](std::span<const std::uint32_t> some) {
    std::vector<BoundedLink> children(some.size());
    std::ranges::transform(some, children.begin(), child_at);
    // A tier's top takes the instance that leads to it, so it cannot have one of its own.
    const bool is_lone_instance = boxes.size() == 1 && trees.empty();
    return is_lone_instance ? make_parent(children, tier) : parent_of(children, tier);
  });
  if (!tier.cuts.empty()) top.link.to = Link::To::kCut;
  tier.has_small_tiers = std::ranges::any_of(tier.instances, [&](const TierInstance& instance) {
    return instance.tier->has_small_tiers ||
           (instance.tier->height == 1 && instance.tier->leaves > 1 && !instance.tier->packed);
  });
  tier.has_solids = tier.solid || std::ranges::any_of(tier.instances, [](const TierInstance& instance) {
                      return instance.tier->has_solids;
                    });
  tier.top = top.link;
  tier.height = top.height;
}

}  // namespace

TierInstance tier_instance_for(const Instance& instance, const Affine& to_parent, const Tier& child) {
  const Affine outward = to_parent * (instance.map * child.to_node());
  const double stretch = norm(outward.linear);
  const Mat3 inward = outward.linear.gjInverse();
  return {{{{column(inward, 0)}, {column(inward, 1)}, {column(inward, 2)}}},
          {outward.offset},
          1 / stretch,
          stretch,
          &child,
          0,
          instance.tint,
          instance.material_id};
}

void link_top_level(const Device& device, std::span<const Box> boxes, Tier& tier) {
  link_children(device, {boxes.begin(), boxes.end()}, {}, tier);
  tier.outgrows_cache = boxes.size() > kCachedInstances ||
                        std::ranges::any_of(tier.instances, [](const TierInstance& instance) {
                          return instance.tier->outgrows_cache;
                        });
}

std::vector<Tier> build_tiers(const Device& device, const Graph& graph, const TracedMesh& mesh,
                              const Precisions& precisions, bool fit) {
  std::vector<Tier> tiers(graph.size());
  std::vector<std::vector<BoundedLink>> trees(graph.size());
  const std::vector<Slabs> slabs = slabs_of(graph, mesh.mesh, fit);
  tbb::parallel_for(size_t{0}, tiers.size(), [&](size_t index) {
    const Node& node = graph[index];
    if (node.bounds.isEmpty()) return;
    Tier& tier = tiers[index];
    tier.bounds = node.bounds;
    const double scale = 2 / max_component(node.bounds.size());
    for (const auto& [normal, middle, half] : slabs[index])
      tier.slabs.push_back({normal, (middle - normal.dot(node.bounds.center())) * scale, half * scale});
    for (const HalfSpace& cut : node.cuts) {
      const auto [normal, offset] = preimage(tier.to_node(), cut);
      tier.cuts.push_back({normal.normalized(), offset / normal.length() - precisions.cut_inset});
    }
    trees[index] = link_leaves(device, node, mesh, precisions.of_tiers[index], tier);
    if (node.grid || node.solid)
      trees[index] = {{{.to = node.grid ? Link::To::kGrid : Link::To::kSolid},
                       transformed(tier.from_node(), node.bounds)}};
  });

  const std::vector<bool> filled = filled_nodes(graph);
  size_t instances = 0;
  for (const Node& node : graph) instances += node.instances.size();
  for (size_t index = 0; index < tiers.size(); ++index) {
    const Node& node = graph[index];
    if (node.bounds.isEmpty()) continue;
    Tier& tier = tiers[index];
    tier.filled = filled[index];
    tier.outgrows_cache = instances > kCachedInstances;
    tier.packed = node.grid ? &node : nullptr;
    tier.leaves = node.grid ? 64 * node.grid->bricks.size()
                            : node.leaves.size() + node.beads.size() + (node.solid ? 1 : 0);
    tier.solid = node.solid.get();
    std::vector<Box> boxes;
    tier.instances.reserve(node.instances.size());
    const Affine to_tier = tier.from_node();
    for (const Instance& instance : node.instances) {
      if (instance.bounds.isEmpty()) continue;
      const Tier& child = tiers[instance.node];
      tier.instances.push_back(tier_instance_for(instance, to_tier, child));
      tier.instances.back().first_leaf = std::exchange(tier.leaves, tier.leaves + child.leaves);
      boxes.push_back(instance.bounds);
    }
    link_children(device, std::move(boxes), trees[index], tier);
  }
  return tiers;
}

}  // namespace frond
