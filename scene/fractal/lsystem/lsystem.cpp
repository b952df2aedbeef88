#include "scene/fractal/lsystem/lsystem.h"

#include <fmt/core.h>

#include "scene/fractal/lsystem/turtle.h"

namespace frond {
namespace {

// The measures of a drawing whose lines have next to no width.
struct Sketch {
  double size = 0;
  double solids = 0;
  double segments = 0;
  double length = 0;  // of all the segments
  double effort = 0;

  double step() const { return segments > 0 ? length / segments : size; }
};

Sketch sketch_of(const LSystem& system, int depth) {
  const TurtleDrawing drawing = draw(system, depth, system.width.value_or(1e-9 * system.step), 1);
  const GrammarPart& whole = drawing.assembly.parts[drawing.assembly.roots[0]];
  return {max_component(whole.box.size()), whole.solids, drawing.segments, drawing.length, drawing.effort};
}

// The greatest depth at which single lines can still be made out.
int pleasant_depth(const LSystem& system) {
  constexpr int kDeepest = 100;
  constexpr double kMostSolids = 100'000;
  constexpr double kMostStepsAcross = 300;
  constexpr double kMostLinesAcross = 100;
  constexpr double kMostEffort = 0.05;
  int best = 0;
  Sketch last;
  for (int depth = 0; depth <= kDeepest; ++depth) {
    Sketch now;
    try {
      now = sketch_of(system, depth);
    } catch (const TooDeep&) {
      break;
    }
    const bool is_dense = now.solids > kMostSolids || now.size > kMostStepsAcross * now.step() ||
                          now.length > kMostLinesAcross * now.size;
    if (is_dense && last.solids > 0 && best > 0) break;
    if (now.solids > 0 &&
        std::tie(now.size, now.solids, now.length) != std::tie(last.size, last.solids, last.length)) {
      best = depth;
      last = now;
    }
    if (now.effort > kMostEffort) break;
  }
  return best;
}

double pleasant_width(const Sketch& sketch) {
  return std::min(std::max(sketch.step() / 4, sketch.size / 1000), sketch.size / 60);
}

Derivation derive(const LSystem& system, int depth, double width) {
  const TurtleDrawing drawing = draw(system, depth, width, system.copies);
  return {traceable(drawing.assembly),
          depth,
          width,
          system.own_materials,
          system.palette,
          fmt::format("an L-system at depth {}, with {:.15g} segments", depth, drawing.segments),
          drawing.notes};
}

}  // namespace

bool LSystem::uses(std::initializer_list<Command> commands) const {
  bool found = false;
  for_each_module(*this,
                  [&](const Module& module) { found |= std::ranges::count(commands, module.command) > 0; });
  return found;
}

Traits traits_of(const LSystem& system) { return {.noun = "an L-system", .palette = system.palette}; }

Attractor analyse(const LSystem& system) {
  const auto at_depth = [&](int depth) {
    return derive(system, depth, system.width ? *system.width : pleasant_width(sketch_of(system, depth)));
  };
  return attractor_of(
      system, derive_or_refuse(system.depth ? *system.depth : pleasant_depth(system), "depth", at_depth));
}

std::optional<Derivation> widened(const LSystem& system, const Derivation& derivation, double width) {
  try {
    return derive(system, derivation.depth, width);
  } catch (const TooDeep&) {
    return std::nullopt;
  }
}

}  // namespace frond
