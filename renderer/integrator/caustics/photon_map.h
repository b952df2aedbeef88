// Photons in a hashed grid whose cells grow with the distance from the camera, as pixels do.
#pragma once

#include "renderer/integrator/caustics/buckets.h"
#include "scene/base/geometry.h"
#include "scene/base/random.h"

namespace frond {

// A unit vector, to within a hundredth.
struct PackedDirection {
  std::array<std::int8_t, 4> numbers{};

  PackedDirection() = default;
  explicit PackedDirection(const Vec3f& v) {
    for (int axis = 0; axis < 3; ++axis)
      numbers[static_cast<size_t>(axis)] =
          static_cast<std::int8_t>(v[axis] * 127 + std::copysign(0.5f, v[axis]));
  }
  Vec3f get() const { return Vec3f(numbers[0], numbers[1], numbers[2]) * (1.0f / 127); }
};

struct Photon {
  std::uint32_t key;
  Vec3f offset;              // in its cell, which is two radii wide, in cells
  Color density;             // its flux, over the disc or the ball of that radius
  PackedDirection incoming;  // back along its way
  PackedDirection face;      // of the surface, on the side that it came from
};

struct PhotonGrid {
  Vec3 eye{0};
  bool widens = false;  // with the distance from the eye; `cell` then holds at a distance of 1
  double cell = 1;      // cells are at least this wide, and less than twice that
  double phase = 1;     // from 1 to 2: their widths are this times a power of two
  bool in_mist = false;

  // Adds a photon, and a copy if it lies where the cells change their size.
  void add(const Vec3& position, const Color& color, double flux, const Vec3f& incoming, const Vec3f& face,
           std::vector<Photon>& photons) const;

  double cell_at(double distance) const;
  static std::uint32_t key_of(const Imath::V3i& cell, double width) {
    const auto bits = [](int index) { return std::uint64_t{static_cast<std::uint32_t>(index)}; };
    return static_cast<std::uint32_t>(
        mix(bits(cell.x) * 0xd1b54a32d192ed03 + bits(cell.y) * 0xabc98388fb8fac03 +
            bits(cell.z) * 0x8cb92ba72f3d8dd7 + std::bit_cast<std::uint64_t>(width)));
  }
};

// Where a point lies in a grid.
struct GridPlace {
  Imath::V3i cell;
  Vec3f offset;
};

GridPlace place_in(const PhotonGrid& grid, const Vec3& position, double width);

struct PhotonMap {
  PhotonGrid grid;
  Buckets<Photon> photons;

  // Calls `visit(photon, weight)` for those within the radius there. A bucket of more than `most` is stood
  // for by that many, which the uniform `number` picks.
  template <class Visit>
  void gather(const Vec3& position, size_t most, float number, Visit visit) const {
    const double width = grid.cell_at((position - grid.eye).length());
    const auto [own, at] = place_in(grid, position, width);
    const Imath::V3i side(at.x < 0.5f ? -1 : 1, at.y < 0.5f ? -1 : 1, at.z < 0.5f ? -1 : 1);
    std::array<std::uint32_t, 8> keys;
    std::array<std::span<const Photon>, 8> buckets;
    const auto step_of = [&](size_t i) {
      return side *
             Imath::V3i(static_cast<int>(i & 1), static_cast<int>(i >> 1 & 1), static_cast<int>(i >> 2));
    };
    // All are looked up first, so that the waits for memory overlap.
    for (size_t i = 0; i < 8; ++i)
      buckets[i] = photons.with(keys[i] = PhotonGrid::key_of(own + step_of(i), width));
    for (size_t i = 0; i < 8; ++i) {
      const size_t count = std::min(buckets[i].size(), most);
      if (count == 0) continue;
      const float stride = static_cast<float>(buckets[i].size()) / static_cast<float>(count);
      const Vec3f from = at - Vec3f(step_of(i));
      for (size_t k = 0; k < count; ++k) {
        const auto index = count < most ? k : static_cast<size_t>((static_cast<float>(k) + number) * stride);
        const Photon& photon = buckets[i][std::min(index, buckets[i].size() - 1)];
        if (photon.key == keys[i] && (photon.offset - from).length2() < 0.25f) visit(photon, stride);
      }
    }
  }
};

}  // namespace frond
