// Leaves of one kind, sixteen to a block, for kernels that test a whole row at once.
#pragma once

#include <vector>

#include "renderer/geometry/solid.h"
#include "renderer/geometry/triangles.h"
#include "scene/base/lanes.h"
#include "scene/graph/leaves.h"
#include "scene/mesh/blade.h"

namespace frond {

// What a block of sixteen leaves holds, a row to a number.
enum class LeafKind : std::uint8_t {
  kSphere,     // centre, radius
  kBox,        // centre, half sizes: a cube whose sides lie along the axes
  kEllipsoid,  // centre, and by rows the matrix that takes it to the unit shape
  kCube,       // the same
  kPolytope,   // the same, for a mesh that has `faces`
  kBlade,      // the same, for a mesh that has a `blade`
  kTriangles,  // the same, for any other mesh
  kBranch,     // the same, and the taper
  kExact,      // a box, as for kBox, around a leaf that is tested alone, in doubles
};

// Whether the leaves that a row lets in are then tested one by one.
constexpr bool is_tested_alone(LeafKind kind) {
  return kind == LeafKind::kTriangles || kind == LeafKind::kExact;
}

constexpr size_t rows_of(LeafKind kind) {
  return std::array<size_t, 9>{4, 6, 12, 12, 12, 12, 12, 13, 6}[static_cast<size_t>(kind)];
}

using Row = Lanes<float>;

// The leaves themselves, of which a block holds only floats.
struct NodeLeaves {
  const Node* node = nullptr;
  const TracedMesh* mesh = nullptr;
  Affine to_node;  // from the tier

  std::span<const HalfSpace> faces() const { return mesh->mesh->faces; }
  const Blade& blade() const { return *mesh->mesh->blade; }
};

// Their coordinates are within [-1, 1].
struct LeafBlocks {
  LeafKind kind = LeafKind::kSphere;
  NodeLeaves source;
  std::vector<Row> rows;  // rows_of(kind) to a block; spare slots repeat the first leaf
  // For each slot of each block.
  std::vector<MaterialId> material_ids;
  std::vector<std::uint32_t> leaves;  // as leaf_at numbers them
};

// Of a leaf in its tier's frame.
LeafKind kind_of(const Solid& solid, const TracedMesh& mesh);

// Adds a block of up to sixteen of the source's leaves.
void add_block(LeafBlocks& blocks, std::span<const std::uint32_t> leaves, const Affine& to_tier);

// The slots of one block whose leaves may hold the point.
LaneMask slots_near(const LeafBlocks& blocks, size_t block, const Vec3f& point);

// Where a ray of the tier's frame is inside the leaf in that slot.
Interval interval_in(const LeafBlocks& blocks, size_t slot, const Ray& ray, double from = 0,
                     double growth = 0);

// A ray of the tier's frame, in that of the unit shape of a leaf that has a matrix.
struct UnitRay {
  Ray ray;
  Mat3 to_unit;
};

inline UnitRay in_unit_shape(const LeafBlocks& blocks, size_t slot, const Vec3& origin,
                             const Vec3& direction) {
  const Row* const rows = &blocks.rows[slot / kLanes * rows_of(blocks.kind)];
  const auto triple = [&, lane = slot % kLanes](size_t first) {
    return Vec3(rows[first][lane], rows[first + 1][lane], rows[first + 2][lane]);
  };
  const Mat3 to_unit = from_columns(triple(3), triple(6), triple(9)).transposed();
  return {{to_unit * (origin - triple(0)), to_unit * direction}, to_unit};
}

// At the point where a ray enters the leaf in that slot. Unit.
Vec3 normal_at_entry(const LeafBlocks& blocks, size_t slot, const Vec3& origin, const Vec3& direction);

// The same for a round or upright bead about the origin.
Vec3 normal_at_entry(Shape shape, double radius, const Ray& ray);

}  // namespace frond
