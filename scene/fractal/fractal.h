// Any kind of fractal.
#pragma once

#include <variant>

#include "scene/fractal/affine/affine.h"
#include "scene/fractal/eisenscript/eisenscript.h"
#include "scene/fractal/escape/escape.h"
#include "scene/fractal/flame/solid_flame.h"
#include "scene/fractal/group/group.h"
#include "scene/fractal/julia/julia.h"
#include "scene/fractal/lsystem/lsystem.h"
#include "scene/fractal/nonlinear/nonlinear.h"
#include "scene/fractal/plain/plain.h"

namespace frond {

// Each kind is a struct with a `code`. A method here calls the kind's overload of the free function that its
// comment names.
struct Fractal : std::variant<AffineIfs, NonlinearIfs, JuliaSet, KleinianGroup, SolidFlame, PlainShape,
                              LSystem, EisenScript, EscapeSet> {
  using variant::variant;

  Code& code();
  const Code& code() const;
  // Null for the other kinds.
  Grammar* grammar();
  const Grammar* grammar() const;

  // traits_of
  Traits traits() const;
  // analyse: its bounds, and whether it converges. Throws InputError, with no place, if it diverges or is
  // empty.
  Attractor attractor() const;
  // source_of: how its leaves are found, where they cannot be shared. This does no work yet.
  LeafSource source(const GeometrySpec& spec, Method method) const;
  // dimension_of
  std::optional<double> dimension(const Attractor& attractor) const;
  // sample_points, with addresses under `addresses`. A kind that leaves it out gets random iteration.
  std::vector<Point> points(const Attractor& attractor, size_t count, std::uint32_t addresses) const;
};

// The kind that a plain list of maps makes.
Fractal fractal_of(Code code);

}  // namespace frond
