#include <cmath>

#include "scene/fractal/affine/flat_cover.h"
#include "scene/graph/packing.h"

namespace frond {
namespace {

// The object's transform on the attractor's plane, with the third axis taken to that plane's normal. Nothing
// if the plane collapses.
std::optional<Affine> placed_plane(const Survey& survey, Vec3& normal) {
  const Box box = box_around(survey.attractor->hulls[0]);
  const Vec3 size = box.size();
  const int axis = size.z <= std::min(size.x, size.y) ? 2 : size.y <= size.x ? 1 : 0;
  Mat3 linear = survey.spec.transform.linear;
  const Vec3 first = column(linear, (axis + 1) % 3);
  const Vec3 second = column(linear, (axis + 2) % 3);
  if (!(first.cross(second).length() > 1e-6 * (first.length2() + second.length2()))) return std::nullopt;
  normal = first.cross(second).normalized();
  for (int i = 0; i < 3; ++i) linear[i][axis] = normal[i] * first.length();
  return Affine{linear, survey.spec.transform(box.center()) - linear * box.center()};
}

// Packs the part of the cover that starts at that page, and frees those pages.
BeadGrid grid_from(FlatCover& cover, size_t left, size_t bottom, const Survey& survey) {
  constexpr size_t kSide = FlatCover::kPageSide;
  std::vector<std::uint64_t> cells(kGridBricks);
  std::vector<FlatCell> found(size_t{kGridSide} * kGridSide);
  for (size_t y = bottom; y < std::min(bottom + kGridSide / kSide, cover.size.y); ++y) {
    for (size_t x = left; x < std::min(left + kGridSide / kSide, cover.size.x); ++x) {
      const std::unique_ptr<FlatCover::Page> page = std::move(cover.pages[y * cover.size.x + x]);
      for (size_t i = 0; page && i < page->size(); ++i) {
        const auto across = static_cast<std::uint32_t>((x - left) * kSide + i % kSide);
        const auto up = static_cast<std::uint32_t>((y - bottom) * kSide + i / kSide);
        const std::uint32_t key = cell_key(across, up, 0);
        cells[key / 64] |= std::uint64_t{(*page)[i].is_set} << key % 64;
        found[up * kGridSide + across] = (*page)[i];
      }
    }
  }
  return pack_grid(std::span<const std::uint64_t, kGridBricks>(cells), kFlatBead, [&](std::uint32_t key) {
    const Imath::Vec3<size_t> at(cell_of_key(key));
    const FlatCell cell = found[at.y * kGridSide + at.x];
    return CellContents{survey.material_at(cell.address),
                        static_cast<std::uint8_t>(cell.x / 2 + cell.y / 2 * 16)};
  });
}

}  // namespace

std::optional<Packing> pack_flat(const Survey& survey, double diameter, double most_bytes) {
  Vec3 normal(0);
  const std::optional<Affine> placed =
      survey.attractor->rank == 2 ? placed_plane(survey, normal) : std::nullopt;
  if (!placed || (survey.spec.primitive == Shape::kCube && max_component(absolute(normal)) < 1 - 1e-12))
    return std::nullopt;
  const double cell = diameter / kFlatBead;
  const Mat3 axes = frame_about(normal);
  const Affine to_cells = Affine{axes.transposed() * (1 / cell)} * *placed;
  Hull corners;
  for (const Hull& hull : survey.attractor->hulls) append_mapped(to_cells, hull, corners);
  // A hull can fall a little short of its attractor.
  const Box box = box_around(corners);
  const double margin = 0.1 * max_component(box.size()) + 1;
  const Vec3 corner(box.min.x - margin, box.min.y - margin, box.center().z);
  std::optional<FlatCover> cover =
      flat_cover(*survey.attractor, translation(-corner) * to_cells,
                 Vec2(box.size().x, box.size().y) + Vec2(2 * margin), survey.addresses(), most_bytes);
  if (!cover) return std::nullopt;

  constexpr size_t kPages = kGridSide / FlatCover::kPageSide;
  Packing packing{.error = std::max(cell * cover->gap, diameter)};
  for (size_t y = 0; y < cover->size.y; y += kPages) {
    for (size_t x = 0; x < cover->size.x; x += kPages) {
      BeadGrid grid = grid_from(*cover, x, y, survey);
      if (grid.bricks.empty()) continue;
      most_bytes -= bytes_of(grid);
      if (most_bytes < 0) return std::nullopt;
      const Vec3 shift = Vec3(Imath::Vec3<size_t>(x, y, 0) * FlatCover::kPageSide) - Vec3(0, 0, 0.5);
      packing.grids.push_back({std::move(grid), Affine{axes * cell} * translation(corner + shift)});
    }
  }
  return packing;
}

}  // namespace frond
