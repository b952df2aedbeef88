#include "scene/fractal/maps/map.h"

namespace frond {

Vec3 JuliaRoot::operator()(const Vec3& point) const {
  const std::complex<double> root = std::sqrt(std::complex(point.x, point.y) - c);
  return {sign * root.real(), sign * root.imag(), lift.q * point.z + lift.r};
}

Affine affine_part(const Map& map) {
  if (const auto* affine = std::get_if<Affine>(&map)) return *affine;
  const auto* root = std::get_if<JuliaRoot>(&map);
  const Lift lift = root ? root->lift : std::get<NonlinearMap>(map).lift.value_or(Lift());
  return {diagonal({0, 0, lift.q}), {0, 0, lift.r}};
}

Vec3 starting_point(const Map& map) {
  if (is_affine(map)) return Vec3(0);
  // Both square roots of zero are zero, so the Julia set of z^2 cannot be reached from there.
  if (std::holds_alternative<JuliaRoot>(map)) return {1, 0, 0};
  return {0.1371, 0.2719, 0};  // away from the poles that people put at round numbers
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
  if (const auto* root = std::get_if<JuliaRoot>(&map)) return JuliaRoot{root->c, root->sign, lift};
  if (const auto* nonlinear = std::get_if<NonlinearMap>(&map)) return NonlinearMap{nonlinear->function, lift};
  Affine affine = flattened(std::get<Affine>(map));
  affine.linear[2][2] = lift.q;
  affine.offset.z = lift.r;
  return affine;
}

Map blend(const Map& a, const Map& b, double t) {
  const auto between = [t](const auto& from, const auto& to) { return from * (1 - t) + to * t; };
  if (is_affine(a)) {
    const auto &from = std::get<Affine>(a), &to = std::get<Affine>(b);
    return Affine{between(from.linear, to.linear), between(from.offset, to.offset)};
  }
  const auto &from = std::get<JuliaRoot>(a), &to = std::get<JuliaRoot>(b);
  const Lift lift{between(from.lift.q, to.lift.q), between(from.lift.r, to.lift.r)};
  return JuliaRoot{between(from.c, to.c), from.sign, lift};
}

std::optional<Conformal> as_conformal(const Map& map) {
  if (const auto* affine = std::get_if<Affine>(&map)) return as_conformal(*affine);
  const auto* nonlinear = std::get_if<NonlinearMap>(&map);
  const auto* conformal =
      nonlinear && !nonlinear->lift ? std::get_if<Conformal>(&nonlinear->function) : nullptr;
  return conformal ? std::optional(*conformal) : std::nullopt;
}

bool is_stochastic(const Map& map) {
  const auto* nonlinear = std::get_if<NonlinearMap>(&map);
  const auto* xform = nonlinear ? std::get_if<Xform>(&nonlinear->function) : nullptr;
  return xform &&
         std::ranges::any_of(xform->variations, [](const Variation& one) { return one.kind->dice > 0; });
}

}  // namespace frond
