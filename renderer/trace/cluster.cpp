#include "renderer/trace/cluster.h"

#include <embree3/rtcore.h>

#include <map>

#include "scene/base/stretch.h"

namespace frond {
namespace {

// Covers the rounding of a float ray against a float box, within a tier's [-1, 1].
constexpr float kNodePadding = 1e-6f;
// Closes the cracks between cubes that touch.
constexpr double kBoxPadding = 2e-7;

struct PackedLeaf {
  std::array<float, rows_of(LeafKind::kBranch)> numbers{};
  Paint paint = kInherit;
};

struct LeafList {
  std::vector<PackedLeaf> leaves;
  std::vector<RTCBuildPrimitive> boxes;
};

LeafKind kind_of(const Solid& solid) {
  const Mat3& m = solid.frame.linear;
  const Vec3 lengths(row(m, 0).length2(), row(m, 1).length2(), row(m, 2).length2());
  const double tolerance = 1e-7 * lengths.x;
  if (solid.shape == Shape::kBranch) return LeafKind::kBranch;
  if (solid.shape == Shape::kSphere) {
    const bool round = (m * m.transposed()).equalWithAbsError(diagonal(Vec3(lengths.x)), tolerance);
    return round ? LeafKind::kSphere : LeafKind::kEllipsoid;
  }
  for (int i = 0; i < 3; ++i) {
    const Vec3 sizes = absolute(row(m, i));
    if (sizes.x + sizes.y + sizes.z > (1 + 1e-9) * max_component(sizes)) return LeafKind::kCube;
  }
  return LeafKind::kBox;
}

// An ellipsoid is taken along its own axes, so that rounding along a thin one stays out of the others.
Mat3 to_unit_shape(const Solid& solid) {
  constexpr double kThinnest = 1e-9;
  const Svd parts = svd(solid.frame.linear);
  const auto shrink = [&](int axis) { return 1 / std::max(parts.values[axis], kThinnest); };
  const Mat3 principal = diagonal({shrink(0), shrink(1), shrink(2)}) * parts.u.transposed();
  return solid.shape == Shape::kSphere ? principal : parts.v * principal;
}

void add_leaf(LeafList& list, LeafKind kind, const Solid& solid, Paint paint) {
  const Box box = bounds_of(solid);
  const Vec3f low(box.min);
  const Vec3f high(box.max);
  list.boxes.push_back(
      {low.x, low.y, low.z, 0, high.x, high.y, high.z, static_cast<unsigned>(list.leaves.size())});

  PackedLeaf& leaf = list.leaves.emplace_back();
  leaf.paint = paint;
  const auto put = [&](size_t at, const Vec3& v) { std::copy_n(Vec3f(v).getValue(), 3, &leaf.numbers[at]); };
  put(0, solid.frame.offset);
  if (kind == LeafKind::kSphere || kind == LeafKind::kBox) {
    put(3, box.size() / 2 + Vec3(kind == LeafKind::kBox ? kBoxPadding : 0));
    return;
  }
  const Mat3 to_unit = to_unit_shape(solid);
  for (int i = 0; i < 3; ++i) put(3 + 3 * static_cast<size_t>(i), row(to_unit, i));
  leaf.numbers[12] = static_cast<float>(solid.taper);
}

// A node of Embree's builder, in its own memory.
struct Draft {
  size_t count = 0;
  bool is_block = false;
  std::array<const Draft*, kLanes> children;
  std::array<RTCBounds, kLanes> boxes;
  std::array<unsigned, kLanes> leaves;
};

Draft* new_draft(RTCThreadLocalAllocator allocator, size_t count) {
  auto* draft = new (rtcThreadLocalAlloc(allocator, sizeof(Draft), alignof(Draft))) Draft;
  draft->count = count;
  return draft;
}

const Draft* draft_tree(RTCBVH bvh, std::vector<RTCBuildPrimitive>& boxes) {
  RTCBuildArguments arguments = rtcDefaultBuildArguments();
  arguments.maxBranchingFactor = arguments.sahBlockSize = arguments.minLeafSize = arguments.maxLeafSize =
      kLanes;
  arguments.maxDepth = kMostClusterDepth;
  arguments.bvh = bvh;
  arguments.primitives = boxes.data();
  arguments.primitiveCount = arguments.primitiveArrayCapacity = boxes.size();
  arguments.createNode = [](RTCThreadLocalAllocator allocator, unsigned count, void*) -> void* {
    return new_draft(allocator, count);
  };
  arguments.setNodeChildren = [](void* node, void** children, unsigned count, void*) {
    for (size_t i = 0; i < count; ++i)
      static_cast<Draft*>(node)->children[i] = static_cast<Draft*>(children[i]);
  };
  arguments.setNodeBounds = [](void* node, const RTCBounds** bounds, unsigned count, void*) {
    for (size_t i = 0; i < count; ++i) static_cast<Draft*>(node)->boxes[i] = *bounds[i];
  };
  arguments.createLeaf = [](RTCThreadLocalAllocator allocator, const RTCBuildPrimitive* leaves, size_t count,
                            void*) -> void* {
    Draft* draft = new_draft(allocator, count);
    draft->is_block = true;
    for (size_t i = 0; i < count; ++i) draft->leaves[i] = leaves[i].primID;
    // Threads may have delivered them in any order, and the order settles ties between leaves.
    std::sort(draft->leaves.data(), draft->leaves.data() + count);
    return draft;
  };
  return static_cast<const Draft*>(rtcBuildBVH(&arguments));
}

ClusterRef add_block(Cluster& cluster, const Draft& draft, const LeafList& list) {
  const size_t first_row = cluster.rows.size();
  cluster.rows.resize(first_row + rows_of(cluster.kind));
  for (size_t slot = 0; slot < kLanes; ++slot) {
    const PackedLeaf& leaf = list.leaves[draft.leaves[slot < draft.count ? slot : 0]];
    for (size_t i = 0; i < rows_of(cluster.kind); ++i) cluster.rows[first_row + i][slot] = leaf.numbers[i];
    cluster.paints.push_back(leaf.paint);
  }
  return static_cast<ClusterRef>(cluster.paints.size() / kLanes - 1) | kBlockBit;
}

ClusterRef add_draft(Cluster& cluster, const Draft& draft, const LeafList& list) {
  if (draft.is_block) return add_block(cluster, draft, list);
  WideNode node{};
  for (size_t slot = 0; slot < kLanes; ++slot) node.half.set(slot, Vec3f(-1));
  for (size_t slot = 0; slot < draft.count; ++slot) {
    const RTCBounds& box = draft.boxes[slot];
    const Vec3f low(box.lower_x, box.lower_y, box.lower_z);
    const Vec3f high(box.upper_x, box.upper_y, box.upper_z);
    node.center.set(slot, (low + high) / 2);
    node.half.set(slot, (high - low) / 2 + Vec3f(kNodePadding));
    node.children[slot] = add_draft(cluster, *draft.children[slot], list);
  }
  cluster.nodes.push_back(node);
  return static_cast<ClusterRef>(cluster.nodes.size() - 1);
}

Cluster build_cluster(const Device& device, LeafKind kind, LeafList& list) {
  const std::unique_ptr<RTCBVHTy, void (*)(RTCBVH)> bvh(rtcNewBVH(device.get()), rtcReleaseBVH);
  const Draft* root = draft_tree(bvh.get(), list.boxes);
  check_device(device.get());
  Cluster cluster{.kind = kind};
  cluster.root = add_draft(cluster, *root, list);
  cluster.nodes.shrink_to_fit();
  cluster.rows.shrink_to_fit();
  return cluster;
}

}  // namespace

std::vector<Cluster> build_clusters(const Device& device, const Node& node, const Affine& to_tier) {
  std::map<LeafKind, LeafList> lists;
  for (const Leaf& leaf : node.leaves) {
    const Solid solid{leaf.solid.shape, to_tier * leaf.solid.frame, leaf.solid.taper};
    const LeafKind kind = kind_of(solid);
    add_leaf(lists[kind], kind, solid, leaf.paint);
  }
  const LeafKind bead_kind = node.bead_shape == Shape::kSphere ? LeafKind::kSphere : LeafKind::kBox;
  for (const Bead& bead : node.beads) {
    const Affine frame{to_tier.linear * bead.radius, to_tier(Vec3(bead.center))};
    add_leaf(lists[bead_kind], bead_kind, {node.bead_shape, frame}, bead.paint);
  }
  std::vector<Cluster> clusters;
  clusters.reserve(lists.size());
  for (auto& [kind, list] : lists) clusters.push_back(build_cluster(device, kind, list));
  return clusters;
}

}  // namespace frond
