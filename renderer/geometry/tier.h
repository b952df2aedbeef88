// A node of the graph, ready to trace in a frame of its own.
#pragma once

#include <vector>

#include "renderer/geometry/leaf_blocks.h"
#include "renderer/geometry/precision.h"
#include "renderer/geometry/rays.h"
#include "renderer/geometry/slabs.h"

namespace frond {

struct Tier;

// The fourth number is zero, and fills a register.
struct alignas(32) PaddedVec3 {
  Vec3 xyz{0};
  double zero = 0;
};

// An instance, seen from the ray: x goes to the matrix of `columns` times (x - center) in the child's frame.
struct TierInstance {
  std::array<PaddedVec3, 3> columns{{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
  PaddedVec3 center;
  // A direction is divided by the least stretch of the matrix, so that it grows only as far as that shears.
  double least_stretch = 1;
  double per_least_stretch = 1;
  const Tier* tier = nullptr;
  std::uint64_t first_leaf = 0;  // the number of its first leaf, among those of the tier that holds it
  Color tint{1};
  MaterialId material_id = kInherit;
  std::uint16_t object = 0;  // on the instance into an object; zero on all others

  Vec3 times(const Vec3& v) const {
    return columns[0].xyz * v.x + columns[1].xyz * v.y + columns[2].xyz * v.z;
  }
  Vec3 transpose_times(const Vec3& v) const {
    return {columns[0].xyz.dot(v), columns[1].xyz.dot(v), columns[2].xyz.dot(v)};
  }
};

// The way to a part of the same tier.
inline constexpr TierInstance kSameTier;

// Takes a hit from the child's frame to that of the tier that holds the instance.
inline void leave_instance(const TierInstance& instance, Hit& hit) {
  hit.normal = instance.transpose_times(hit.normal);
  hit.leaf += instance.first_leaf;
  hit.tint *= instance.tint;
  hit.object += instance.object;
  if (hit.material_id == kInherit) hit.material_id = instance.material_id;
}

inline constexpr size_t kMostChildren = 2 * kLanes;

// One step down: through an instance, to what a ray is then tested against.
struct Link {
  enum class To : std::uint8_t { kChildren, kAlignedChildren, kLeaves, kGrid, kCut, kSolid };

  const TierInstance* instance = &kSameTier;
  // For each sixteen children and each slab, four rows: the slab is |(x, y, z, 1) . row| <= 1.
  // Aligned children share their normals. The first row holds the x, y and z of four of those in turn, and
  // each slab has two rows: its middle, and half its width.
  const Row* slabs = nullptr;
  const Link* children = nullptr;
  const LeafBlocks* blocks = nullptr;
  std::uint32_t block = 0;  // the first
  std::uint8_t count = 0;   // of children or leaves
  std::uint8_t slab_count = 0;
  To to = To::kChildren;
};

struct Tier {
  Link top;
  Vec3 half{1};                  // of its box, which is centred on the origin
  Box bounds;                    // of the node
  Slabs slabs;                   // in the tier's frame
  const Node* packed = nullptr;  // the node, if it has a grid
  const ColoredSolid* solid = nullptr;
  std::vector<HalfSpace> cuts;
  std::uint64_t leaves = 0;      // through every instance, modulo 2^64
  size_t height = 0;             // the most links on a way down, with `top`
  bool has_small_tiers = false;  // some instance below it leads to a single row or two of leaves
  bool has_solids = false;       // it, or a tier below it, has a `solid`
  bool outgrows_cache = false;   // with the others of its graph
  bool filled = false;           // its leaves are cubes of one material that leave no gap in its box

  // What the links point at.
  std::vector<TierInstance> instances;
  std::vector<std::unique_ptr<LeafBlocks>> blocks;
  std::vector<std::vector<Row>> slab_rows;
  std::vector<std::vector<Link>> child_links;

  // The tier fills [-1, 1] along its longest axis.
  Affine from_node() const {
    return scaling(2 / max_component(bounds.size())) * translation(-bounds.center());
  }
  Affine to_node() const { return translation(bounds.center()) * scaling(max_component(bounds.size()) / 2); }
};

// `to_parent` takes the instance's result into the frame that rays come from.
TierInstance tier_instance_for(const Instance& instance, const Affine& to_parent, const Tier& child);

// A tier of nothing but these instances, which `boxes` bound. They must be seen from the frame of such a
// tier.
void link_top_level(const Device& device, std::span<const Box> boxes, Tier& tier);

// One for each node, with the precision given for it. They point at each other, so the vector may be moved
// but not copied. See slabs_of for `fit`.
std::vector<Tier> build_tiers(const Device& device, const Graph& graph, const TracedMesh& mesh,
                              const Precisions& precisions, bool fit);

}  // namespace frond
