#include "renderer/geometry/bvh16.h"

#include <map>

#include "renderer/geometry/embree.h"
#include "scene/base/stretch.h"

namespace frond {
namespace {

// Covers the rounding of a float ray against a float box, within a tier's [-1, 1].
constexpr float kNodePadding = 1e-6f;
// Closes the cracks between cubes that touch.
constexpr double kBoxPadding = 2e-7;

struct PackedLeaf {
  std::array<float, rows_of(LeafKind::kBranch)> numbers{};
  MaterialId material_id = kInherit;
  std::uint32_t index = 0;
};

struct LeafList {
  std::vector<PackedLeaf> leaves;
  std::vector<RTCBuildPrimitive> boxes;
};

LeafKind kind_of(const Solid& solid, const TracedMesh& mesh) {
  if (solid.shape == Shape::kMesh) return mesh.triangles ? LeafKind::kExact : LeafKind::kPolytope;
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

void add_leaf(LeafList& list, LeafKind kind, const Solid& solid, MaterialId material_id, size_t index) {
  const Box box = bounds_of(solid);
  const Vec3f low(box.min);
  const Vec3f high(box.max);
  list.boxes.push_back(
      {low.x, low.y, low.z, 0, high.x, high.y, high.z, static_cast<unsigned>(list.leaves.size())});

  PackedLeaf& leaf = list.leaves.emplace_back();
  leaf.material_id = material_id;
  leaf.index = static_cast<std::uint32_t>(index);
  const auto put = [&](size_t at, const Vec3& v) { std::copy_n(Vec3f(v).getValue(), 3, &leaf.numbers[at]); };
  if (kind == LeafKind::kExact) {
    put(0, box.center());
    put(3, box.size() / 2 + Vec3(kNodePadding));
    return;
  }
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
struct BuildNode {
  size_t count = 0;
  bool is_block = false;
  std::array<const BuildNode*, kLanes> children;
  std::array<RTCBounds, kLanes> boxes;
  std::array<unsigned, kLanes> leaves;
};

BuildNode* new_build_node(RTCThreadLocalAllocator allocator, size_t count) {
  auto* built = new (rtcThreadLocalAlloc(allocator, sizeof(BuildNode), alignof(BuildNode))) BuildNode;
  built->count = count;
  return built;
}

const BuildNode* build_with_embree(RTCBVH bvh, std::vector<RTCBuildPrimitive>& boxes) {
  RTCBuildArguments arguments = rtcDefaultBuildArguments();
  arguments.maxBranchingFactor = arguments.sahBlockSize = arguments.minLeafSize = arguments.maxLeafSize =
      kLanes;
  arguments.maxDepth = kMostBvhDepth;
  arguments.bvh = bvh;
  arguments.primitives = boxes.data();
  arguments.primitiveCount = arguments.primitiveArrayCapacity = boxes.size();
  arguments.createNode = [](RTCThreadLocalAllocator allocator, unsigned count, void*) -> void* {
    return new_build_node(allocator, count);
  };
  arguments.setNodeChildren = [](void* node, void** children, unsigned count, void*) {
    for (size_t i = 0; i < count; ++i)
      static_cast<BuildNode*>(node)->children[i] = static_cast<BuildNode*>(children[i]);
  };
  arguments.setNodeBounds = [](void* node, const RTCBounds** bounds, unsigned count, void*) {
    for (size_t i = 0; i < count; ++i) static_cast<BuildNode*>(node)->boxes[i] = *bounds[i];
  };
  arguments.createLeaf = [](RTCThreadLocalAllocator allocator, const RTCBuildPrimitive* leaves, size_t count,
                            void*) -> void* {
    BuildNode* built = new_build_node(allocator, count);
    built->is_block = true;
    for (size_t i = 0; i < count; ++i) built->leaves[i] = leaves[i].primID;
    // Threads may have delivered them in any order, and the order settles ties between leaves.
    std::sort(built->leaves.data(), built->leaves.data() + count);
    return built;
  };
  return static_cast<const BuildNode*>(rtcBuildBVH(&arguments));
}

BvhRef add_block(Bvh16& bvh, const BuildNode& built, const LeafList& list) {
  const size_t first_row = bvh.rows.size();
  bvh.rows.resize(first_row + rows_of(bvh.kind));
  for (size_t slot = 0; slot < kLanes; ++slot) {
    const PackedLeaf& leaf = list.leaves[built.leaves[slot < built.count ? slot : 0]];
    for (size_t i = 0; i < rows_of(bvh.kind); ++i) bvh.rows[first_row + i][slot] = leaf.numbers[i];
    bvh.material_ids.push_back(leaf.material_id);
    bvh.leaves.push_back(leaf.index);
  }
  return static_cast<BvhRef>(bvh.material_ids.size() / kLanes - 1) | kBlockBit;
}

BvhRef add_subtree(Bvh16& bvh, const BuildNode& built, const LeafList& list) {
  if (built.is_block) return add_block(bvh, built, list);
  WideNode node{};
  for (size_t slot = 0; slot < kLanes; ++slot) node.half.set(slot, Vec3f(-1));
  for (size_t slot = 0; slot < built.count; ++slot) {
    const RTCBounds& box = built.boxes[slot];
    const Vec3f low(box.lower_x, box.lower_y, box.lower_z);
    const Vec3f high(box.upper_x, box.upper_y, box.upper_z);
    node.center.set(slot, (low + high) / 2);
    node.half.set(slot, (high - low) / 2 + Vec3f(kNodePadding));
    node.children[slot] = add_subtree(bvh, *built.children[slot], list);
  }
  bvh.nodes.push_back(node);
  return static_cast<BvhRef>(bvh.nodes.size() - 1);
}

Bvh16 build_bvh(const Device& device, LeafKind kind, LeafList& list) {
  const std::unique_ptr<RTCBVHTy, void (*)(RTCBVH)> builder(rtcNewBVH(device.get()), rtcReleaseBVH);
  const BuildNode* root = build_with_embree(builder.get(), list.boxes);
  check_device(device.get());
  Bvh16 bvh{.kind = kind};
  bvh.root = add_subtree(bvh, *root, list);
  bvh.nodes.shrink_to_fit();
  bvh.rows.shrink_to_fit();
  return bvh;
}

}  // namespace

std::vector<Bvh16> build_bvhs(const Device& device, const NodeLeaves& source, const Affine& to_tier,
                              Precision precision) {
  const Node& node = *source.node;
  std::map<LeafKind, LeafList> lists;
  for (size_t index = 0; index < node.leaves.size() + node.beads.size(); ++index) {
    Leaf leaf = leaf_at(node, index);
    leaf.solid.frame = to_tier * leaf.solid.frame;
    const LeafKind kind =
        precision == Precision::kDouble ? LeafKind::kExact : kind_of(leaf.solid, *source.mesh);
    add_leaf(lists[kind], kind, leaf.solid, leaf.material_id, index);
  }
  std::vector<Bvh16> bvhs;
  bvhs.reserve(lists.size());
  for (auto& [kind, list] : lists) bvhs.emplace_back(build_bvh(device, kind, list)).source = source;
  return bvhs;
}

LaneMask slots_near(const Bvh16& bvh, size_t block, const Vec3f& point) {
  const Row* rows = &bvh.rows[block * rows_of(bvh.kind)];
  const bool has_matrix = rows_of(bvh.kind) >= rows_of(LeafKind::kCube);
  Row excess{};
  for (size_t axis = 0; axis < 3; ++axis) {
    const Row* matrix = rows + 3 + 3 * axis;
    const Row& half = rows[bvh.kind == LeafKind::kSphere ? 3 : 3 + axis];
    for (size_t slot = 0; slot < kLanes && has_matrix; ++slot) {
      const Vec3f to_unit(matrix[0][slot], matrix[1][slot], matrix[2][slot]);
      const float at = to_unit.dot(point - Vec3f(rows[0][slot], rows[1][slot], rows[2][slot]));
      const float slack = kNodePadding * (std::abs(to_unit.x) + std::abs(to_unit.y) + std::abs(to_unit.z));
      excess[slot] = std::max(excess[slot], std::abs(at) - 1 - slack);
    }
    for (size_t slot = 0; slot < kLanes && !has_matrix; ++slot) {
      const float at = point[static_cast<int>(axis)] - rows[axis][slot];
      excess[slot] = std::max(excess[slot], std::abs(at) - half[slot] - kNodePadding);
    }
  }
  LaneMask near = 0;
  for (size_t slot = 0; slot < kLanes; ++slot) near |= LaneMask{excess[slot] <= 0} << slot;
  return near;
}

Interval interval_in(const Bvh16& bvh, size_t slot, const Ray& ray, double from, double growth) {
  const Affine& to_node = bvh.source.to_node;
  const double scale = growth > 0 ? std::sqrt(row(to_node.linear, 0).length2()) : 0;
  Interval interval = interval_in(leaf_at(*bvh.source.node, bvh.leaves[slot]).solid, *bvh.source.mesh,
                                  to_node * ray, from, growth * scale);
  interval.near_normal = transpose_times(to_node.linear, interval.near_normal);
  interval.far_normal = transpose_times(to_node.linear, interval.far_normal);
  return interval;
}

}  // namespace frond
