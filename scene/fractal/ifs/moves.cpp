#include "scene/fractal/ifs/moves.h"

#include <algorithm>
#include <cmath>

#include "scene/base/error.h"
#include "scene/fractal/ifs/orbit.h"

namespace frond {
namespace {

// The probabilities of the code with its maps repeated up to `count`: the copies of a map split its share.
std::vector<double> repeated_shares(const Code& code, size_t count) {
  const std::vector<double> once = shares(code);
  std::vector<double> repeated;
  for (size_t i = 0; i < count; ++i) {
    const size_t original = i % once.size();
    const size_t copies = (count - original + once.size() - 1) / once.size();
    repeated.push_back(once[original] / static_cast<double>(copies));
  }
  return repeated;
}

}  // namespace

std::vector<Lift> auto_lift(size_t maps) {
  // The one interval of a single map would be all of [0, 1], which does not contract.
  if (maps == 1) return {Lift{}};
  const double width = 1 / static_cast<double>(2 * maps - 1);
  std::vector<Lift> lifts;
  lifts.reserve(maps);
  for (size_t i = 0; i < maps; ++i) lifts.push_back({width, static_cast<double>(2 * i) * width});
  return lifts;
}

Code lifted(Code code, std::span<const Lift> lifts) {
  for (size_t i = 0; i < code.maps.size(); ++i) code.maps[i] = lifted(code.maps[i], lifts[i]);
  code.planar = false;
  return code;
}

Code blend(const Code& a, const Code& b, double t) {
  Code mixed{.planar = a.planar && b.planar};
  if (!a.name.empty() && !b.name.empty()) mixed.name = a.name + "+" + b.name;
  const size_t count = std::max(a.maps.size(), b.maps.size());
  for (size_t i = 0; i < count; ++i) {
    mixed.maps.push_back(blend(a.maps[i % a.maps.size()], b.maps[i % b.maps.size()], t));
    const Habit from = a.habit_of(i % a.maps.size()), to = b.habit_of(i % b.maps.size());
    if (!a.habits.empty() || !b.habits.empty())
      mixed.habits.push_back(
          {std::lerp(from.stiffness, to.stiffness, t), std::lerp(from.droop, to.droop, t)});
  }
  if (a.probabilities.empty() && b.probabilities.empty()) return mixed;
  const std::vector<double> from = repeated_shares(a, count);
  const std::vector<double> to = repeated_shares(b, count);
  for (size_t i = 0; i < count; ++i) mixed.probabilities.push_back(std::lerp(from[i], to[i], t));
  return mixed;
}

Code conjugate(Code code, const Affine& transform) {
  if (!is_affine(code)) throw InputError("a transform can be folded only into affine maps");
  code.planar = code.planar && keeps_xy_plane(transform);
  const Affine back = inverse(transform);
  for (Map& map : code.maps) {
    const Affine moved = transform * affine_part(map) * back;
    map = code.planar ? flattened(moved) : moved;
  }
  return code;
}

}  // namespace frond
