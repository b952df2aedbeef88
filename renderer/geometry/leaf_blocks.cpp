#include "renderer/geometry/leaf_blocks.h"

#include "renderer/geometry/filled.h"
#include "scene/base/stretch.h"

namespace frond {

namespace {

// Covers the rounding of a float ray against a float box, within a tier's [-1, 1].
constexpr float kLeafPadding = 1e-6f;
// Closes the cracks between cubes that touch.
constexpr double kBoxPadding = 2e-7;

// An ellipsoid is taken along its own axes, so that rounding along a thin one stays out of the others.
Mat3 to_unit_shape(const Solid& solid) {
  constexpr double kThinnest = 1e-9;
  const Svd parts = svd(solid.frame.linear);
  const auto shrink = [&](int axis) { return 1 / std::max(parts.values[axis], kThinnest); };
  const Mat3 principal = diagonal({shrink(0), shrink(1), shrink(2)}) * parts.u.transposed();
  return solid.shape == Shape::kSphere ? principal : parts.v * principal;
}

// What a block holds of one leaf.
std::array<double, rows_of(LeafKind::kBranch)> numbers_of(LeafKind kind, const Solid& solid) {
  std::array<double, rows_of(LeafKind::kBranch)> numbers{};
  const auto put = [&](size_t at, const Vec3& v) { std::copy_n(v.getValue(), 3, &numbers[at]); };
  if (rows_of(kind) < rows_of(LeafKind::kCube)) {
    const Box box = bounds_of(solid);
    put(0, kind == LeafKind::kExact ? box.center() : solid.frame.offset);
    put(3, box.size() / 2 + Vec3(kind == LeafKind::kExact ? kLeafPadding
                                 : kind == LeafKind::kBox ? kBoxPadding
                                                          : 0));
    return numbers;
  }
  put(0, solid.frame.offset);
  const Mat3 to_unit = to_unit_shape(solid);
  for (int i = 0; i < 3; ++i) put(3 + 3 * static_cast<size_t>(i), row(to_unit, i));
  numbers[12] = solid.taper;
  return numbers;
}

}  // namespace

LeafKind kind_of(const Solid& solid, const TracedMesh& mesh) {
  if (solid.shape == Shape::kMesh && mesh.mesh->blade) return LeafKind::kBlade;
  if (solid.shape == Shape::kMesh) return mesh.triangles ? LeafKind::kTriangles : LeafKind::kPolytope;
  const Mat3& m = solid.frame.linear;
  const Vec3 lengths(row(m, 0).length2(), row(m, 1).length2(), row(m, 2).length2());
  const double tolerance = 1e-7 * lengths.x;
  if (solid.shape == Shape::kBranch) return LeafKind::kBranch;
  if (solid.shape == Shape::kSphere) {
    const bool round = (m * m.transposed()).equalWithAbsError(diagonal(Vec3(lengths.x)), tolerance);
    return round ? LeafKind::kSphere : LeafKind::kEllipsoid;
  }
  return keeps_boxes_upright(m) ? LeafKind::kBox : LeafKind::kCube;
}

void add_block(LeafBlocks& blocks, std::span<const std::uint32_t> leaves, const Affine& to_tier) {
  const size_t rows = rows_of(blocks.kind), first = blocks.rows.size();
  blocks.rows.resize(first + rows);
  for (size_t slot = 0; slot < kLanes; ++slot) {
    const std::uint32_t index = leaves[slot < leaves.size() ? slot : 0];
    const Leaf leaf = within({to_tier}, leaf_at(*blocks.source.node, index));
    const auto numbers = numbers_of(blocks.kind, leaf.solid);
    for (size_t i = 0; i < rows; ++i) blocks.rows[first + i][slot] = static_cast<float>(numbers[i]);
    blocks.material_ids.push_back(leaf.material_id);
    blocks.leaves.push_back(index);
  }
}

LaneMask slots_near(const LeafBlocks& blocks, size_t block, const Vec3f& point) {
  const Row* rows = &blocks.rows[block * rows_of(blocks.kind)];
  const bool has_matrix = rows_of(blocks.kind) >= rows_of(LeafKind::kCube);
  Row excess{};
  for (size_t axis = 0; axis < 3; ++axis) {
    const Row* matrix = rows + 3 + 3 * axis;
    const Row& half = rows[blocks.kind == LeafKind::kSphere ? 3 : 3 + axis];
    for (size_t slot = 0; slot < kLanes && has_matrix; ++slot) {
      const Vec3f to_unit(matrix[0][slot], matrix[1][slot], matrix[2][slot]);
      const float at = to_unit.dot(point - Vec3f(rows[0][slot], rows[1][slot], rows[2][slot]));
      const float slack = kLeafPadding * (std::abs(to_unit.x) + std::abs(to_unit.y) + std::abs(to_unit.z));
      excess[slot] = std::max(excess[slot], std::abs(at) - 1 - slack);
    }
    for (size_t slot = 0; slot < kLanes && !has_matrix; ++slot) {
      const float at = point[static_cast<int>(axis)] - rows[axis][slot];
      excess[slot] = std::max(excess[slot], std::abs(at) - half[slot] - kLeafPadding);
    }
  }
  return lanes_not_positive(excess);
}

Interval interval_in(const LeafBlocks& blocks, size_t slot, const Ray& ray, double from, double growth) {
  const Affine& to_node = blocks.source.to_node;
  const double scale = growth > 0 ? std::sqrt(row(to_node.linear, 0).length2()) : 0;
  Interval interval = interval_in(leaf_at(*blocks.source.node, blocks.leaves[slot]).solid,
                                  *blocks.source.mesh, to_node * ray, from, growth * scale);
  interval.near_normal = transpose_times(to_node.linear, interval.near_normal);
  interval.far_normal = transpose_times(to_node.linear, interval.far_normal);
  return interval;
}

}  // namespace frond
