#include "scene/fractal/maps/map.h"

namespace frond {
namespace {

Affine affine_part_of(const Affine& map) { return map; }
Affine affine_part_of(const JuliaRoot& root) { return {diagonal({0, 0, root.lift.q}), {0, 0, root.lift.r}}; }

Affine affine_part_of(const NonlinearMap& nonlinear) {
  return affine_part_of(JuliaRoot{.lift = nonlinear.lift.value_or(Lift())});
}

// Away from the poles that people put at round numbers.
Vec3 starting_point_of(const NonlinearMap&) { return {0.1371, 0.2719, 0}; }
Vec3 starting_point_of(const Affine&) { return Vec3(0); }
// Both square roots of zero are zero, so the Julia set of z^2 cannot be reached from there.
Vec3 starting_point_of(const JuliaRoot&) { return {1, 0, 0}; }

Map with_lift(Affine map, const Lift& lift) {
  map = flattened(map);
  map.linear[2][2] = lift.q;
  map.offset.z = lift.r;
  return map;
}
Map with_lift(const JuliaRoot& root, const Lift& lift) { return JuliaRoot{root.c, root.sign, lift}; }

Map with_lift(const NonlinearMap& nonlinear, const Lift& lift) {
  return NonlinearMap{nonlinear.function, lift};
}

Map between(const Affine& a, const Affine& b, double t) {
  return Affine{a.linear * (1 - t) + b.linear * t, a.offset * (1 - t) + b.offset * t};
}
Map between(const JuliaRoot& a, const JuliaRoot& b, double t) {
  const Lift lift{a.lift.q * (1 - t) + b.lift.q * t, a.lift.r * (1 - t) + b.lift.r * t};
  return JuliaRoot{a.c * (1 - t) + b.c * t, a.sign, lift};
}

}  // namespace

Vec3 JuliaRoot::operator()(const Vec3& point) const {
  const std::complex<double> root = std::sqrt(std::complex(point.x, point.y) - c);
  return {sign * root.real(), sign * root.imag(), lift.q * point.z + lift.r};
}

Affine affine_part(const Map& map) {
  return std::visit([](const auto& kind) { return affine_part_of(kind); }, map);
}

Vec3 starting_point(const Map& map) {
  return std::visit([](const auto& kind) { return starting_point_of(kind); }, map);
}

bool keeps_xy_plane(const Map& map) {
  if (const auto* nonlinear = std::get_if<NonlinearMap>(&map); nonlinear && !nonlinear->lift) {
    const auto stays = [&](double x, double y) { return !(std::abs(map({x, y, 0}).z) > 0); };
    return stays(0.31, 0.73) && stays(-0.57, 0.19) && stays(1.13, -0.89);
  }
  const Affine part = affine_part(map);
  return part.linear[2][0] == 0 && part.linear[2][1] == 0 && part.offset.z == 0;
}

Affine flattened(Affine map) {
  for (int i = 0; i < 3; ++i) map.linear[2][i] = map.linear[i][2] = 0;
  map.offset.z = 0;
  return map;
}

Map lifted(const Map& map, const Lift& lift) {
  return std::visit([&](const auto& kind) { return with_lift(kind, lift); }, map);
}

Map blend(const Map& a, const Map& b, double t) {
  if (is_affine(a)) return between(std::get<Affine>(a), std::get<Affine>(b), t);
  return between(std::get<JuliaRoot>(a), std::get<JuliaRoot>(b), t);
}

std::optional<Conformal> as_conformal(const Map& map) {
  if (const auto* affine = std::get_if<Affine>(&map)) return as_conformal(*affine);
  const auto* nonlinear = std::get_if<NonlinearMap>(&map);
  const auto* conformal =
      nonlinear && !nonlinear->lift ? std::get_if<Conformal>(&nonlinear->function) : nullptr;
  return conformal ? std::optional(*conformal) : std::nullopt;
}

bool throws_dice(const Map& map) {
  const auto* nonlinear = std::get_if<NonlinearMap>(&map);
  const auto* xform = nonlinear ? std::get_if<Xform>(&nonlinear->function) : nullptr;
  return xform && throws_dice(*xform);
}

}  // namespace frond
