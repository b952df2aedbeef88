// An L-system, as in Prusinkiewicz and Lindenmayer's "The Algorithmic Beauty of Plants", or as in Fractint.
#pragma once

#include <map>

#include "scene/fractal/grammar/grammar.h"
#include "scene/fractal/maps/formula.h"

namespace frond {

// What the turtle does. The two notations spell these differently.
enum class Command : std::uint8_t {
  kNone,
  kDraw,
  kMove,
  kMoveUnmarked,  // it adds no corner to a polygon
  kTurnLeft,
  kTurnRight,
  kPitchDown,
  kPitchUp,
  kRollLeft,
  kRollRight,
  kTurnAround,
  kLevel,
  kSetWidth,
  kSetColor,
  kSave,
  kRestore,
  kOpenPolygon,
  kMarkCorner,
  kFillPolygon,
  kCut,
  // Only Fractint has the rest.
  kTurnBack,  // clockwise, by whole turns of the angle
  kSwapSides,
  kScaleStep,
  kShiftColor,
  kTurnSecond,  // the second heading
  kDrawSecond,
  kMoveSecond,
};

struct Module {
  char32_t symbol = 0;
  Command command = Command::kNone;
  std::uint32_t first = 0;  // of its parameters, among the values of its sentence
  std::uint32_t count = 0;

  bool operator==(const Module&) const = default;
};

// A word of modules. Its brackets are balanced.
struct Sentence {
  std::vector<Module> modules;
  std::vector<double> values;

  std::span<const double> parameters(const Module& module) const {
    return std::span(values).subspan(module.first, module.count);
  }
  bool operator==(const Sentence&) const = default;
};

// Where something was written, which makes no difference to what it is.
struct WrittenAt : Place {
  bool operator==(const WrittenAt& /*other*/) const { return true; }
};

// The formulas take the parameters of `left`, `predecessor` and `right`, in that order.
struct Production {
  std::vector<Module> left;
  Module predecessor;
  std::vector<Module> right;
  Formulas condition;  // one, or none
  Formulas chance;     // the same
  Sentence successor;
  Formulas values;  // of the successor, unless it has them already
  WrittenAt place;

  bool operator==(const Production&) const = default;
};

// What a symbol draws in the turtle's frame: x to its right, y along its heading, and z up.
struct SymbolShape {
  Solid solid;
  std::shared_ptr<const Mesh> mesh;    // with kMesh
  std::optional<MaterialId> material;  // none: the turtle's colour

  bool operator==(const SymbolShape&) const = default;
};

struct LSystem : Grammar {
  Sentence axiom;
  std::vector<Production> productions;
  std::u32string ignored;  // by contexts
  std::optional<int> depth;
  double angle = 90;
  double step = 1;
  std::optional<double> width;
  Vec3 tropism{0};  // its direction times its strength
  std::map<char32_t, SymbolShape> shapes;
  size_t own_materials = 0;    // of the shapes
  std::vector<Color> palette;  // the system's own colours
  size_t colors = 0;           // in a palette that replaces it
  int first_color = 0;
  Mat3 first_frame;
  double turns_back = 0;  // how many turns of the angle kTurnBack makes

  // Visits the modules of the axiom and of each successor.
  template <class Self, class Visit>
  static void for_each_module(Self& system, Visit visit) {
    std::ranges::for_each(system.axiom.modules, visit);
    for (auto& production : system.productions) std::ranges::for_each(production.successor.modules, visit);
  }
  bool uses(std::initializer_list<Command> commands) const;
  bool operator==(const LSystem&) const = default;
};

Traits traits_of(const LSystem& system);
Attractor analyse(const LSystem& system);

// The same with wider lines. Nothing if they would overlap too much.
std::optional<Derivation> widened(const LSystem& system, const Derivation& derivation, double width);

}  // namespace frond
