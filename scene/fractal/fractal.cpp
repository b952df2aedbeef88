#include "scene/fractal/fractal.h"

namespace frond {

Fractal fractal_of(Code code) {
  if (is_affine(code)) return AffineIfs{std::move(code)};
  if (is_nonlinear(code)) return NonlinearIfs{std::move(code)};
  return JuliaSet{std::move(code)};
}

Code& Fractal::code() {
  return std::visit([](auto& kind) -> Code& { return kind.code; }, *this);
}

const Code& Fractal::code() const {
  return std::visit([](const auto& kind) -> const Code& { return kind.code; }, *this);
}

Grammar* Fractal::grammar() {
  if (auto* system = std::get_if<LSystem>(this)) return system;
  return std::get_if<EisenScript>(this);
}

const Grammar* Fractal::grammar() const { return const_cast<Fractal*>(this)->grammar(); }

Traits Fractal::traits() const {
  return std::visit([](const auto& kind) { return traits_of(kind); }, *this);
}

Attractor Fractal::attractor() const {
  Attractor attractor = std::visit([](const auto& kind) { return analyse(kind); }, *this);
  std::vector<Vec3> all;
  for (const Hull& hull : attractor.hulls) all.insert(all.end(), hull.begin(), hull.end());
  attractor.ball = ball_around(all);
  if (!(attractor.ball.radius > 1e-12 * attractor.ball.center.length() + 1e-30)) attractor.ball.radius = 1;
  return attractor;
}

LeafSource Fractal::source(const GeometrySpec& spec, Method method) const {
  return std::visit([&](const auto& kind) { return source_of(kind, spec, method); }, *this);
}

std::optional<double> Fractal::dimension(const Attractor& attractor) const {
  return std::visit([&](const auto& kind) { return dimension_of(kind, attractor); }, *this);
}

std::vector<Point> Fractal::points(const Attractor& attractor, size_t count, std::uint32_t addresses) const {
  const auto of_kind = [&](const auto& kind) {
    if constexpr (requires { sample_points(kind, attractor, count, addresses); }) {
      return sample_points(kind, attractor, count, addresses);
    } else {
      return iterate_randomly(attractor.system, count, addresses);
    }
  };
  return std::visit(of_kind, *this);
}

}  // namespace frond
