// The built-in leaves. Each is a curved sheet, cut to an outline that is the same on both sides of its
// midrib.
#pragma once

#include <string_view>

#include "scene/mesh/mesh.h"

namespace frond {

// In the unit cube: the part of z = cup x^2 - arch y^2 + rise that the outline holds. The stalk is at y = -1.
struct Blade {
  static constexpr int kRows = 512;
  using Crossings = std::array<float, 8>;  // the x at which the outline crosses a row; the spare ones are 0

  double cup = 0;
  double arch = 0;
  double rise = 0;
  std::array<Crossings, kRows> rows{};
  std::shared_ptr<const Mesh> solid;  // the same leaf with a thickness, for what needs an inside

  // Whether the point is inside the outline. x and y must be within [-1, 1].
  bool holds(float x, float y) const {
    const Crossings& row =
        rows[static_cast<size_t>(std::min(static_cast<int>((y + 1) * (kRows / 2.0f)), kRows - 1))];
    int beyond = 0;
    for (const float crossing : row) beyond += crossing > std::abs(x) ? 1 : 0;
    return beyond % 2 == 1;
  }
  // Not a unit vector.
  Vec3 normal_at(const Vec3& point) const { return {-2 * cup * point.x, 2 * arch * point.y, 1}; }
};

std::vector<std::string_view> blade_names();

// The leaf with that index in blade_names. It stands on the origin, is 1 long in y, and faces z.
std::shared_ptr<const Mesh> blade_mesh(size_t index);

}  // namespace frond
