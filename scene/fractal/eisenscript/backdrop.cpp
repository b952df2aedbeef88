#include "scene/fractal/eisenscript/backdrop.h"

#include "scene/base/stretch.h"

namespace frond {

std::optional<Foreground> foreground_of(const Assembly& assembly) {
  constexpr double kThinnest = 0.02;  // as a share of its width
  constexpr double kLeastMargin = 2;  // how many times wider than the rest it is
  const GrammarPart& whole = assembly.parts[assembly.roots[0]];
  if (whole.leaves.empty() || whole.solids < 2) return std::nullopt;
  const auto largest = std::ranges::max_element(
      whole.leaves, {}, [](const Leaf& leaf) { return norm(leaf.solid.frame.linear); });
  const Affine& frame = largest->solid.frame;
  const Svd axes = svd(frame.linear);
  if (largest->solid.shape != Shape::kCube || axes.values.z > kThinnest * axes.values.y) return std::nullopt;

  Assembly rest = assembly;
  GrammarPart others{whole.leaves, whole.placements};
  others.leaves.erase(others.leaves.begin() + (largest - whole.leaves.begin()));
  const Hull hull = hull_of(rest, rest.add(std::move(others)));
  const Box box = box_around(hull);
  if (kLeastMargin * max_component(box.size()) > 2 * axes.values.y) return std::nullopt;
  const Vec3 normal = column(axes.u, 2);
  return Foreground{hull, normal * std::copysign(1.0, normal.dot(box.center() - frame.offset))};
}

}  // namespace frond
