#include "scene/fractal/lsystem/turtle.h"

#include <fmt/core.h>

#include <unordered_set>

#include "scene/fractal/lsystem/rewriting.h"
#include "scene/mesh/polygons.h"

namespace frond {
namespace {

constexpr double kThinning = 0.7;  // by a `!` with no parameter

struct Turtle {
  Affine frame;      // x to its right, y along its heading and z up, all of one length
  double width = 0;  // as a multiple of that length
  int color = 0;
  double side = 1;    // -1 once left and right are swapped
  double second = 0;  // the angle from its heading to its second one

  double scale() const { return column(frame.linear, 1).length(); }
};

// A line with round ends.
struct Stroke {
  Vec3 from;
  Vec3 to;
  double width = 0;
  MaterialId material = 0;
};

// How much has been drawn.
struct Ink {
  double segments = 0;
  double length = 0;
};

// A part that is still being drawn.
struct Sheet {
  Turtle caller;
  std::uint64_t state = 0;  // the fingerprint of the module that it is for
  GrammarPart part;
  std::vector<Stroke> strokes;
  Ink ink;
};

// What a module did, in the frame that the turtle had before it.
struct Outcome {
  Turtle turtle;
  Ink ink;
  bool cuts = false;             // the rest of the branch is lost
  std::optional<Stroke> stroke;  // if that is all that it drew
  PartId part = 0;
};

// A sentence that is being followed.
struct Reading {
  Sentence sentence;
  int to_go = 0;  // rewritings
  std::uint64_t key = 0;
  bool has_sheet = false;
  size_t next = 0;
  bool is_cut = false;
};

struct Outline {
  std::vector<Vec3> marks;
  std::vector<Vec3> path;  // gives the corners if too few are marked
};

// What a symbol's productions, and all that they lead to, depend on.
struct Prospects {
  bool is_oriented = false;  // they depend on which way is up, and so cannot be shared
  bool is_random = false;
};

std::unordered_map<char32_t, Prospects> prospects_of(const LSystem& system) {
  std::unordered_map<char32_t, std::uint32_t> ids;
  for (const Production& production : system.productions)
    ids.emplace(production.predecessor.symbol, ids.size());
  std::vector<std::vector<std::uint32_t>> callers(ids.size());
  std::vector<bool> oriented(ids.size()), random(ids.size());
  for (const Production& production : system.productions) {
    const std::uint32_t id = ids[production.predecessor.symbol];
    if (production.chance.size() > 0) random[id] = true;
    for (const auto& [symbol, command, first, count] : production.successor.modules) {
      if (ids.contains(symbol)) callers[ids[symbol]].push_back(id);
      if (command == Command::kLevel || (command == Command::kDraw && system.tropism != Vec3(0)))
        oriented[id] = true;
      if (command == Command::kSave && system.vary) random[id] = true;
    }
  }
  oriented = spread_to_callers(callers, oriented);
  random = spread_to_callers(callers, random);
  std::unordered_map<char32_t, Prospects> prospects;
  for (const auto& [symbol, id] : ids) prospects[symbol] = {oriented[id], random[id]};
  return prospects;
}

// Strokes that meet share the ball at their joint.
void add_solids(std::span<const Stroke> strokes, GrammarPart& part) {
  std::unordered_set<std::uint64_t> balls;
  for (const auto& [from, to, width, material] : strokes) {
    if ((to - from).length() > 1e-9 * width)
      part.leaves.push_back({branch(from, to, width / 2, width / 2), material});
    for (const Vec3& end : {from, to}) {
      Fingerprint ball;
      for (const double number : {end.x, end.y, end.z, width}) ball.add_size(number);
      if (balls.insert(ball.value).second)
        part.leaves.push_back({{Shape::kSphere, {diagonal(Vec3(width / 2)), end}}, material});
    }
  }
}

class Draftsman {
 public:
  Draftsman(const LSystem& system, int depth, double width, size_t copies)
      : system_(system), rewriter_(system, effort_), prospects_(prospects_of(system)) {
    const bool is_random = system.vary || std::ranges::any_of(prospects_, [](const auto& entry) {
                             return entry.second.is_random;
                           });
    add_copies(is_random ? copies : 1, system.seed, effort_, drawing.assembly,
               [&](std::uint64_t key) { return draw_copy(depth, width, key); });
    drawing.effort = effort_.share_spent();
  }

  TurtleDrawing drawing;

 private:
  PartId draw_copy(int depth, double width, std::uint64_t key) {
    Sentence axiom = system_.axiom;
    // A context needs the whole sentence.
    const auto has_context = [](const Production& rule) { return !rule.left.empty() || !rule.right.empty(); };
    if (std::ranges::any_of(system_.productions, has_context)) {
      for (int done = 0; done < depth; ++done) axiom = rewriter_.rewritten(axiom, key = mix(key, 0));
      depth = 0;
    }
    turtle_ = {{system_.first_frame}, width, system_.first_color % colors_};
    sheets_ = {{}};
    outlines_.clear();
    for (readings_ = {{std::move(axiom), depth, key}}; !readings_.empty();) {
      Reading& reading = readings_.back();
      reading.next < reading.sentence.modules.size() ? read_module(reading) : end_reading();
    }
    Sheet& sheet = sheets_.back();
    if (drawing.assembly.roots.empty()) {
      drawing.segments = sheet.ink.segments;
      drawing.length = sheet.ink.length;
      if (has_stray_brace_ || !outlines_.empty())
        drawing.notes.emplace_back("some '{' or '}' has no partner, and makes no polygon");
    }
    add_solids(sheet.strokes, sheet.part);
    return drawing.assembly.add(std::move(sheet.part));
  }

  void read_module(Reading& reading) {
    const size_t at = reading.next++;
    const Module& module = reading.sentence.modules[at];
    const std::span<const double> parameters = reading.sentence.parameters(module);
    const std::uint64_t key = mix(reading.key, at);
    const auto prospects = reading.to_go > 0 ? prospects_.find(module.symbol) : prospects_.end();
    if (prospects == prospects_.end()) return obey(module, parameters, key);

    const bool is_shared = !prospects->second.is_oriented && outlines_.empty();
    const std::uint64_t state = is_shared ? state_of(module, parameters, reading.to_go) : 0;
    if (const Outcome* known = is_shared ? recalled(state, prospects->second, key) : nullptr)
      return repeat(*known);
    std::optional<Sentence> successor = rewriter_.successor(reading.sentence, at, key);
    if (!successor) return obey(module, parameters, key);
    if (is_shared) {
      effort_.store(1);
      sheets_.push_back({turtle_, state});
      turtle_.frame = {};
    }
    readings_.push_back({std::move(*successor), reading.to_go - 1, key, is_shared});
  }

  void end_reading() {
    const bool has_sheet = readings_.back().has_sheet, is_cut = readings_.back().is_cut;
    readings_.pop_back();
    if (has_sheet) return end_sheet(is_cut);
    if (is_cut && !readings_.empty()) lose_branch();
  }

  // Sharing.

  std::uint64_t state_of(const Module& module, std::span<const double> parameters, int to_go) const {
    // Where the step is scaled and the width is not, few modules would be exactly alike.
    constexpr double kWidthsToAnOctave = 32;
    Fingerprint state{mix(module.symbol, static_cast<std::uint64_t>(to_go))};
    for (const double parameter : parameters) state.add_size(parameter);
    state.add_size(scales_step_ ? std::round(kWidthsToAnOctave * std::log2(turtle_.width)) : turtle_.width);
    state.add_size(turtle_.side * (turtle_.color + 1));
    state.add_place(turtle_.second / 360);
    return state.value;
  }

  const Outcome* recalled(std::uint64_t state, const Prospects& prospects, std::uint64_t key) const {
    const auto known = outcomes_.find(state);
    if (known == outcomes_.end()) return nullptr;
    // The first rewritings are always made afresh, so that the copies of a scatter differ.
    constexpr size_t kFreshLevels = 2;
    const bool is_fresh = effort_.affords_another(known->second.size()) || readings_.size() <= kFreshLevels;
    return prospects.is_random && is_fresh ? nullptr : &known->second[key % known->second.size()];
  }

  void end_sheet(bool is_cut) {
    Sheet sheet = std::move(sheets_.back());
    sheets_.pop_back();
    Outcome outcome{turtle_, sheet.ink, is_cut};
    // Each level would multiply the rounding in a turn, so the first of equal turns stands for them all.
    Fingerprint turn;
    turn.add(turtle_.frame.linear);
    outcome.turtle.frame.linear = turns_.try_emplace(turn.value, turtle_.frame.linear).first->second;
    if (sheet.strokes.size() == 1 && sheet.part.leaves.empty() && sheet.part.placements.empty()) {
      outcome.stroke = sheet.strokes[0];
    } else {
      add_solids(sheet.strokes, sheet.part);
      outcome.part = drawing.assembly.add(std::move(sheet.part));
      outcome.stroke = as_dot(drawing.assembly.parts[outcome.part], sheet.caller.width);
    }
    turtle_ = sheet.caller;
    // A polygon that it leaves open belongs to this one place.
    for (Outline& outline : outlines_) {
      effort_.step(outline.marks.size() + outline.path.size());
      for (Vec3& corner : outline.marks) corner = turtle_.frame(corner);
      for (Vec3& corner : outline.path) corner = turtle_.frame(corner);
    }
    // Only a few outcomes are kept for reuse. The other parts are then placed once, and compaction can merge
    // them.
    if (outlines_.empty() && outcomes_[sheet.state].size() < kVariantsOfRule)
      outcomes_[sheet.state].push_back(outcome);
    repeat(outcome);
  }

  // Lines that wander about within their own width become one ball. Otherwise a deep curve would pile up
  // millions at each point.
  std::optional<Stroke> as_dot(const GrammarPart& part, double width) const {
    const double most_radius = (system_.width ? 0.55 : 0.8) * width;
    if (!has_one_width_ || part.solids == 0 || part.ball.radius > most_radius) return std::nullopt;
    return Stroke{part.ball.center, part.ball.center, width, material()};
  }

  void repeat(const Outcome& outcome) {
    const Turtle before = std::exchange(turtle_, outcome.turtle);
    Sheet& sheet = sheets_.back();
    if (const std::optional<Stroke>& stroke = outcome.stroke) {
      add_stroke({before.frame(stroke->from), before.frame(stroke->to), stroke->width * before.scale(),
                  stroke->material});
    } else if (drawing.assembly.parts[outcome.part].solids > 0) {
      effort_.store(1);
      sheet.part.placements.push_back({before.frame, outcome.part});
    }
    sheet.ink = {sheet.ink.segments + outcome.ink.segments,
                 sheet.ink.length + outcome.ink.length * before.scale()};
    if (scales_step_) set_width(before.width / turtle_.scale());
    turtle_.frame = before.frame * turtle_.frame;
    if (outcome.cuts) lose_branch();
  }

  // The turtle.

  void obey(const Module& module, std::span<const double> parameters, std::uint64_t key) {
    const auto amount = [&](double usual) { return parameters.empty() ? usual : parameters[0]; };
    const double angle = turtle_.side * amount(system_.angle);
    const bool has_shape = system_.shapes.contains(module.symbol);
    if (has_shape) add_shape(module.symbol, amount(1));
    switch (module.command) {
      case Command::kNone:
        return;
      case Command::kDraw:
      case Command::kMove:
        advance({0, amount(system_.step), 0}, module.command == Command::kDraw && !has_shape);
        add_corner(&Outline::path);
        if (module.command == Command::kDraw && system_.tropism != Vec3(0)) bend();
        return;
      case Command::kMoveUnmarked:
        return advance({0, amount(system_.step), 0}, false);
      case Command::kDrawSecond:
      case Command::kMoveSecond:
        return advance(rotation({0, 0, 1}, turtle_.second) * Vec3(0, system_.step, 0),
                       module.command == Command::kDrawSecond);
      case Command::kTurnLeft:
        return turn_left(angle);
      case Command::kTurnRight:
        return turn_left(-angle);
      case Command::kTurnAround:
        return turn_left(180);
      case Command::kTurnBack:
        return turn_left(-system_.turns_back * system_.angle);
      case Command::kTurnSecond:
        turtle_.second = std::remainder(turtle_.second + angle, 360);
        return;
      case Command::kPitchDown:
        return turn({-1, 0, 0}, angle);
      case Command::kPitchUp:
        return turn({1, 0, 0}, angle);
      case Command::kRollLeft:
        return turn({0, -1, 0}, angle);
      case Command::kRollRight:
        return turn({0, 1, 0}, angle);
      case Command::kLevel:
        return level();
      case Command::kSwapSides:
        turtle_.side = -turtle_.side;
        return;
      case Command::kScaleStep:
        turtle_.frame.linear *= amount(1);
        return set_width(turtle_.width / amount(1));
      case Command::kSetWidth:
        return set_width(std::abs(amount(kThinning * turtle_.width)));
      case Command::kSetColor:
        return set_color(amount(turtle_.color + 1));
      case Command::kShiftColor:
        return set_color(turtle_.color + amount(0));
      case Command::kSave:
        return start_branch(key);
      case Command::kRestore:
        turtle_ = saved_.back();
        return saved_.pop_back();
      case Command::kCut:
        return lose_branch();
      case Command::kOpenPolygon:
        outlines_.emplace_back();
        return add_corner(&Outline::path);
      case Command::kMarkCorner:
        return add_corner(&Outline::marks);
      case Command::kFillPolygon:
        return fill_polygon();
    }
  }

  MaterialId material() const {
    return static_cast<MaterialId>(system_.own_materials + static_cast<size_t>(turtle_.color));
  }

  void set_color(double number) {
    turtle_.color = static_cast<int>(std::fmod(std::floor(number), colors_) + colors_) % colors_;
  }

  void set_width(double width) {
    if (scales_step_ && !(width < 1e100 && width > 1e-100))
      throw TooDeep("its step shrinks or grows past all bounds");
    turtle_.width = width;
  }

  void turn(const Vec3& axis, double angle) {
    turtle_.frame.linear = turtle_.frame.linear * rotation(axis, angle);
  }

  void turn_left(double angle) {
    turn({0, 0, 1}, angle);
    if (has_second_heading_) turtle_.second = std::remainder(turtle_.second - angle, 360);
  }

  // `bend` (tropism) and `level` ($) never run in a shared part, so the turtle's frame is the object's own.
  void bend() {
    const Vec3 axis = column(turtle_.frame.linear, 1).normalized().cross(system_.tropism);
    if (axis != Vec3(0)) turtle_.frame.linear = rotation(axis, degrees(axis.length())) * turtle_.frame.linear;
  }

  void level() {
    const Vec3 heading = column(turtle_.frame.linear, 1).normalized(), left = Vec3(0, 1, 0).cross(heading);
    if (left.length() < 1e-9) return;
    turtle_.frame.linear = from_columns(-unit(left), heading, heading.cross(unit(left))) * turtle_.scale();
  }

  void start_branch(std::uint64_t key) {
    saved_.push_back(turtle_);
    if (std::ssize(saved_) > limits::kGrammarParts.most) throw TooDeep(limits::kGrammarParts);
    if (!system_.vary) return;
    const std::optional<Mat3> variation = variation_of(system_, key);
    if (!variation) return lose_branch();
    turtle_.frame.linear = turtle_.frame.linear * *variation;
  }

  void lose_branch() {
    Reading& reading = readings_.back();
    reading.next = end_of_branch(reading.sentence, reading.next);
    reading.is_cut = reading.next == reading.sentence.modules.size();
  }

  // Drawing.

  void advance(const Vec3& by, bool draws) {
    const Vec3 from = std::exchange(turtle_.frame.offset, turtle_.frame(by));
    if (!draws) return;
    Ink& ink = sheets_.back().ink;
    ink = {ink.segments + 1, ink.length + (turtle_.frame.offset - from).length()};
    add_stroke({from, turtle_.frame.offset, turtle_.width * turtle_.scale(), material()});
  }

  // A stroke that continues the last in a straight line is merged with it, so F -> FF stays one solid.
  void add_stroke(const Stroke& stroke) {
    if (!(stroke.width > 0)) return;
    std::vector<Stroke>& strokes = sheets_.back().strokes;
    if (Stroke* last = strokes.empty() ? nullptr : &strokes.back();
        last && last->to == stroke.from && last->width == stroke.width && last->material == stroke.material &&
        (last->to - last->from)
            .normalized()
            .equalWithAbsError((stroke.to - stroke.from).normalized(), 1e-12)) {
      last->to = stroke.to;
      return;
    }
    effort_.store(2);
    strokes.push_back(stroke);
  }

  void add_shape(char32_t symbol, double size) {
    if (size == 0) return;
    const SymbolShape& shape = system_.shapes.at(symbol);
    const MaterialId own = shape.material.value_or(material());
    const auto [known, is_new] = shapes_.try_emplace({symbol, own});
    if (is_new) {
      // An object has one mesh, so any other is made of triangles.
      GrammarPart part;
      if (shape.mesh && shape.mesh != system_.mesh) {
        add_triangles(*shape.mesh, shape.solid.frame, own, part);
      } else {
        part.leaves = {{shape.solid, own}};
      }
      known->second = drawing.assembly.add(std::move(part));
    }
    effort_.store(1);
    sheets_.back().part.placements.push_back({turtle_.frame * scaling(size), known->second});
  }

  void add_corner(std::vector<Vec3> Outline::* corners) {
    if (outlines_.empty()) return;
    effort_.store(1);
    (outlines_.back().*corners).push_back(turtle_.frame.offset);
  }

  void fill_polygon() {
    has_stray_brace_ |= outlines_.empty();
    if (outlines_.empty()) return;
    Outline& outline = outlines_.back();
    std::vector<Vec3>& corners = outline.marks.size() >= 3 ? outline.marks : outline.path;
    const double nearest = 1e-9 * box_around(corners).size().length();
    const auto are_one = [&](const Vec3& a, const Vec3& b) { return (a - b).length() <= nearest; };
    corners.erase(std::unique(corners.begin(), corners.end(), are_one), corners.end());
    if (are_one(corners.front(), corners.back())) corners.pop_back();
    if (std::ssize(corners) > limits::kReflexCorners.most)
      throw TooDeep(fmt::format("a polygon has more than {} corners", limits::kReflexCorners.most));
    effort_.step(corners.size() * corners.size() / 8);
    Polygons polygon;
    std::vector<std::uint32_t> face(corners.size());
    std::iota(face.begin(), face.end(), 0);
    for (const Vec3& corner : corners) polygon.add_vertex(corner);
    polygon.add_face(face);
    add_triangles(std::move(polygon).triangulated(), {}, material(), sheets_.back().part);
    outlines_.pop_back();
  }

  void add_triangles(const TriangleSoup& soup, const Affine& map, MaterialId own, GrammarPart& part) {
    effort_.store(soup.triangles.size());
    for (const auto& [a, b, c] : soup.triangles) {
      if (const auto solid = triangle(map(soup.vertices[a]), map(soup.vertices[b]), map(soup.vertices[c])))
        part.leaves.push_back({*solid, own});
    }
  }

  const LSystem& system_;
  const bool scales_step_ = system_.uses({Command::kScaleStep});
  const bool has_second_heading_ = system_.uses({Command::kDrawSecond, Command::kMoveSecond});
  const bool has_one_width_ =
      system_.shapes.empty() && !system_.uses({Command::kSetWidth, Command::kOpenPolygon});
  const int colors_ = static_cast<int>(system_.colors > 0 ? system_.colors : system_.palette.size());
  Effort effort_{system_.memory};
  Rewriter rewriter_;
  std::unordered_map<char32_t, Prospects> prospects_;  // of the symbols that have productions
  std::unordered_map<std::uint64_t, std::vector<Outcome>> outcomes_;
  std::unordered_map<std::uint64_t, Mat3> turns_;
  std::map<std::pair<char32_t, MaterialId>, PartId> shapes_;

  // These stacks stand in for recursion, which a long chain would overflow.
  std::vector<Reading> readings_;
  std::vector<Sheet> sheets_;
  std::vector<Turtle> saved_;
  std::vector<Outline> outlines_;
  Turtle turtle_;
  bool has_stray_brace_ = false;
};

}  // namespace

TurtleDrawing draw(const LSystem& system, int depth, double width, size_t copies) {
  return std::move(Draftsman(system, depth, width, copies).drawing);
}

}  // namespace frond
