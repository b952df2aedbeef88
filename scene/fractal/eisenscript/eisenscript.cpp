// Structure Synth runs a script one generation at a time, and stops between two. So does this, but the calls
// of a generation that are in the same state are run once, and counted as many.
#include "scene/fractal/eisenscript/eisenscript.h"

#include <Imath/ImathColorAlgo.h>
#include <fmt/core.h>

#include <map>
#include <unordered_map>

#include "scene/base/srgb.h"

namespace frond {
namespace {

const Affine kFromCube{diagonal(Vec3(0.5)), Vec3(0.5)};  // from a unit shape to a script's box
constexpr double kWireRadius = 0.02;                     // of a line or an edge, beside that box

// A rule that is yet to run, in the frame of its own part.
struct Call {
  std::uint32_t rule = 0;
  Mat3 shape;                      // the script's frame, where a rule depends on more than affine maps keep
  std::optional<Affine> previous;  // the frame that a `mesh` joins
  Hsv color{0, 1, 1};
  std::map<std::pair<std::uint32_t, size_t>, int> runs;  // on the way here, of each definition with a limit
  std::uint64_t key = 0;                                 // seeds its choices
  bool is_seeded = false;                                // the key does not depend on the way here
  double count = 1;                                      // of the calls that it stands for
};

// For each rule, what it or any rule that it calls depends on. A call's state leaves out the rest, so that
// more calls are alike.
struct Leads {
  std::vector<bool> to_shape;   // a sphere, a dot or a limit on size, which depend on the frame's stretch
  std::vector<bool> to_mesh;    // which joins the previous frame
  std::vector<bool> to_limit;   // a definition with a `maxdepth`
  std::vector<bool> to_choice;  // anything random
};

Leads leads_of(const EisenScript& script) {
  const size_t count = script.rules.size();
  std::vector<std::vector<std::uint32_t>> callers(count);
  std::vector<bool> shape(count), mesh(count), limit(count), choice(count);
  for (std::uint32_t id = 0; id < count; ++id) {
    const auto& [definitions, solid, corners] = script.rules[id];
    shape[id] = solid == ScriptSolid::kSphere || solid == ScriptSolid::kDot || script.min_size > 0 ||
                script.max_size < kInfinity;
    mesh[id] = solid == ScriptSolid::kMesh;
    choice[id] = definitions.size() > 1 || (script.vary && !definitions.empty());
    for (const RuleDefinition& definition : definitions) {
      if (definition.most_runs > 0 || script.is_depth_first) limit[id] = true;
      if (definition.successor) callers[*definition.successor].push_back(id);
      for (const ScriptAction& action : definition.actions) {
        callers[action.rule].push_back(id);
        if (script.has_own_colors &&
            std::ranges::count(action.loops, ScriptStep::Paint::kRandom, &ScriptStep::paint) > 0)
          choice[id] = true;
      }
    }
  }
  return {spread_to_callers(callers, shape), spread_to_callers(callers, mesh),
          spread_to_callers(callers, limit), spread_to_callers(callers, choice)};
}

// The turn, or the turn and reflection, that leaves an upper triangular matrix of `m`.
Mat3 turn_of(const Mat3& m) {
  const Vec3 x = column(m, 0) == Vec3(0) ? Vec3(1, 0, 0) : column(m, 0).normalized();
  const Vec3 across = x.cross(column(m, 1).normalized());
  const Vec3 z = across.length() > 1e-6 ? across.normalized() : column(frame_about(x), 0);
  return from_columns(x, z.cross(x), z * std::copysign(1.0, z.dot(column(m, 2))));
}

Hsv in_range(const Hsv& color) {
  return {color.x - 360 * std::floor(color.x / 360), std::clamp(color.y, 0.0, 1.0),
          std::clamp(color.z, 0.0, 1.0)};
}

// The solids that a primitive draws, in the script's coordinates, where its box is [0, 1]^3.
std::vector<Solid> solids_of(const ScriptRule& rule, const Call& call) {
  const Affine frame{call.shape};
  std::vector<Solid> solids;
  const auto add_bar = [&](const Vec3& center, int axis) {
    Vec3 half(kWireRadius);
    half[axis] += 0.5;
    solids.push_back(mapped(frame, {Shape::kCube, {diagonal(half), center}}));
  };
  const auto add_ball = [&](double radius) {
    if (radius > 0) solids.push_back({Shape::kSphere, {diagonal(Vec3(radius)), frame(Vec3(0.5))}});
  };
  const auto add_triangle = [&](const Vec3& a, const Vec3& b, const Vec3& c) {
    if (const std::optional<Solid> solid = triangle(a, b, c)) solids.push_back(*solid);
  };
  constexpr std::array<Vec3, 5> kSquare{{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 0}}};
  if (rule.solid == ScriptSolid::kBox) solids.push_back(mapped(frame, {Shape::kCube, kFromCube}));
  if (rule.solid == ScriptSolid::kSphere) add_ball(column(call.shape, 2).length() / 2);
  if (rule.solid == ScriptSolid::kDot) add_ball(3 * kWireRadius * norm(call.shape));
  if (rule.solid == ScriptSolid::kLine) add_bar(Vec3(0.5), 0);
  if (rule.solid == ScriptSolid::kTriangle)
    add_triangle(frame(rule.corners[0]), frame(rule.corners[1]), frame(rule.corners[2]));
  for (size_t side = 0; side < 4; ++side) {
    const Vec3 &a = kSquare[side], &b = kSquare[side + 1];
    if (rule.solid == ScriptSolid::kGrid) {
      add_bar({0.5, a.x, a.y}, 0);
      add_bar({a.x, 0.5, a.y}, 1);
      add_bar({a.x, a.y, 0.5}, 2);
    } else if (rule.solid == ScriptSolid::kMesh && call.previous) {
      add_triangle((*call.previous)(a), (*call.previous)(b), frame(b));
      add_triangle((*call.previous)(a), frame(b), frame(a));
    }
  }
  return solids;
}

class ScriptRunner {
 public:
  ScriptRunner(const EisenScript& script, int depth) : script_(script), leads_(leads_of(script)) {
    derivation_.depth = depth;
  }

  Derivation run() && {
    add_copies(leads_.to_choice[0] ? script_.copies : 1, script_.seed, effort_, assembly_,
               [&](std::uint64_t key) { return run_copy(key); });
    derivation_.assembly = traceable(assembly_);
    if (derivation_.palette.empty()) derivation_.palette.emplace_back(1);
    return std::move(derivation_);
  }

 private:
  PartId run_copy(std::uint64_t key) {
    copy_key_ = key;
    parts_ = {{}};
    next_ = {{.key = key, .is_seeded = script_.is_synchronised}};
    objects_ = 0;
    int generation = 0;
    try {
      for (; !next_.empty() && !is_full() && (script_.is_depth_first || generation < derivation_.depth);
           ++generation) {
        const std::vector<Call> calls = std::exchange(next_, {});
        alike_ = decltype(alike_)();  // unlike clear(), this gives back its buckets
        const size_t first = parts_.size() - calls.size();
        for (size_t i = 0; i < calls.size(); ++i) run_call(calls[i], first + i);
      }
    } catch (TooDeep& refusal) {
      if (!script_.is_depth_first) refusal.may_fit = generation;
      throw;
    }
    if (assembly_.roots.empty()) report(generation);

    // A part must come after those that it places.
    const auto last = static_cast<PartId>(assembly_.parts.size() + parts_.size() - 1);
    for (; !parts_.empty(); parts_.pop_back()) {
      for (Placement& placement : parts_.back().placements) placement.part = last - placement.part;
      assembly_.add(std::move(parts_.back()));
    }
    return last;
  }

  bool is_full() const {
    double waiting = 0;
    for (const Call& call : next_) waiting += call.count;
    return objects_ >= script_.max_objects || (waiting >= script_.max_objects && !script_.is_depth_first);
  }

  void report(int generations) {
    derivation_.summary =
        fmt::format("a script of {} generations, with {:.15g} objects", generations, objects_);
    if (next_.empty() || !is_full()) return;
    derivation_.notes.push_back(fmt::format(
        "the script stops after {} generations, since it has reached its `maxobjects` of {:.15g}{}",
        generations, script_.max_objects,
        script_.is_depth_first ? "; Structure Synth would keep other objects, since it goes depth first"
                               : ""));
  }

  void run_call(Call call, size_t part) {
    const double size = (call.shape * Vec3(1)).length();
    if (size < script_.min_size || size > script_.max_size) return;
    for (Random random(call.key);;) {
      const ScriptRule& rule = script_.rules[call.rule];
      effort_.step(1 + rule.definitions.size() / 8 + call.runs.size());
      if (rule.definitions.empty()) return add_solids(rule, call, parts_[part]);
      const size_t index = choose(rule, random.uniform());
      const RuleDefinition& definition = rule.definitions[index];
      const int most =
          definition.most_runs == 0 && script_.is_depth_first ? derivation_.depth : definition.most_runs;
      if (most == 0 || ++call.runs[{call.rule, index}] <= most) {
        for (const ScriptAction& action : definition.actions) run_action(action, call, random, part);
        return;
      }
      if (!definition.successor) return;
      call.runs.erase({call.rule, index});
      call.rule = *definition.successor;
    }
  }

  static size_t choose(const ScriptRule& rule, double share) {
    double left = 0;
    for (const RuleDefinition& definition : rule.definitions) left += share * definition.weight;
    for (size_t index = 0; index + 1 < rule.definitions.size(); ++index) {
      left -= rule.definitions[index].weight;
      if (left < 0) return index;
    }
    return rule.definitions.size() - 1;
  }

  void run_action(const ScriptAction& action, const Call& caller, Random& random, size_t part) {
    // An odometer: `after[i]` is the frame and the colour after the loops before i.
    const std::vector<ScriptStep>& loops = action.loops;
    std::vector<std::pair<Affine, Hsv>> after(loops.size() + 1, {{caller.shape}, caller.color});
    std::vector<std::int64_t> turns(loops.size(), 0);
    for (size_t first = 0;;) {
      const std::uint64_t key = random.bits();
      effort_.step(1 + loops.size() - first + caller.runs.size());
      for (size_t i = first; i < loops.size(); ++i) {
        const auto& [frame, color] = after[turns[i]++ == 0 ? i : i + 1];
        after[i + 1] = {frame * loops[i].map, painted(color, loops[i], mix(key, i))};
      }
      add_call(action, caller, after.back().first, after.back().second, key, part);
      for (first = loops.size(); first > 0 && turns[first - 1] >= loops[first - 1].times; --first)
        turns[first - 1] = 0;
      if (first-- == 0) return;
    }
  }

  Hsv painted(Hsv color, const ScriptStep& step, std::uint64_t key) const {
    if (!script_.has_own_colors) return color;
    color = step.paint == ScriptStep::Paint::kRandom ? script_.color_pool[key % script_.color_pool.size()]
            : step.paint == ScriptStep::Paint::kSet
                ? step.color
                : Hsv(color.x + step.color.x, color.y * step.color.y, color.z * step.color.z);
    return in_range((in_range(color) + step.blend * step.blend_weight) / (1 + step.blend_weight));
  }

  void add_call(const ScriptAction& action, const Call& caller, Affine frame, const Hsv& color,
                std::uint64_t key, size_t part) {
    const std::uint32_t rule = action.rule;
    if (script_.vary && !script_.rules[rule].definitions.empty()) {
      const std::optional<Mat3> variation = variation_of(script_, key);
      if (!variation) return;
      frame = frame * kFromCube * Affine{*variation} * inverse(kFromCube);
    }
    Call call{.rule = rule,
              .color = color,
              .key = key,
              .is_seeded = caller.is_seeded || action.seed,
              .count = caller.count};
    if (call.is_seeded) call.key = action.seed ? mix(copy_key_, *action.seed) : mix(caller.key, 0);
    if (leads_.to_limit[rule]) call.runs = caller.runs;
    if (leads_.to_shape[rule]) {
      // The part keeps the stretch, and the size too if a limit looks at that. It is placed by what is left.
      const Mat3 turn = turn_of(frame.linear);
      const bool keeps_size = script_.min_size > 0 || script_.max_size < kInfinity;
      const double size = keeps_size ? 1 : std::max(norm(frame.linear), 1e-100);
      call.shape = turn.transposed() * frame.linear * (1 / size);
      frame.linear = turn * size;
    }
    if (leads_.to_mesh[rule] && (caller.previous || !action.loops.empty()) && !is_singular(frame.linear))
      call.previous = inverse(frame) * (action.loops.empty() ? *caller.previous : Affine{caller.shape});
    effort_.store(1 + call.runs.size() / 4);
    const PartId inner = part_for(std::move(call));
    parts_[part].placements.push_back({frame, inner});
  }

  std::uint64_t state_of(const Call& call) const {
    Fingerprint state{call.rule};
    if (leads_.to_shape[call.rule]) state.add(call.shape);
    if (call.previous) state.add(call.previous->linear);
    for (int axis = 0; axis < 3; ++axis) {
      state.add_place(call.color[axis] / (axis == 0 ? 360 : 1));
      if (call.previous) state.add_place(call.previous->offset[axis]);
    }
    for (const auto& [definition, runs] : call.runs)
      state.add(mix(mix(definition.first, definition.second), static_cast<std::uint64_t>(runs)));
    if (call.is_seeded && leads_.to_choice[call.rule]) state.add(call.key);
    return state.value;
  }

  PartId part_for(Call call) {
    const bool is_free = leads_.to_choice[call.rule] && !call.is_seeded;
    std::vector<std::uint32_t>& variants = alike_[state_of(call)];
    const size_t first = parts_.size() - next_.size();
    if (variants.empty() || (is_free && effort_.affords_another(variants.size()))) {
      variants.push_back(static_cast<std::uint32_t>(next_.size()));
      next_.push_back(std::move(call));
      parts_.emplace_back();
      return static_cast<PartId>(first + variants.back());
    }
    const std::uint32_t variant = variants[call.key % variants.size()];
    next_[variant].count += call.count;
    return static_cast<PartId>(first + variant);
  }

  void add_solids(const ScriptRule& rule, const Call& call, GrammarPart& part) {
    if (rule.solid == ScriptSolid::kNone) return;
    objects_ += call.count;
    for (const Solid& solid : solids_of(rule, call)) part.leaves.push_back({solid, material_for(call.color)});
    effort_.store(part.leaves.size() / 2);
  }

  MaterialId material_for(const Hsv& color) {
    // After so many colours, the rest are rounded to five bits, so that all of them can be numbered.
    constexpr size_t kExactColors = 30'000;
    const double levels = derivation_.palette.size() < kExactColors ? 255 : 31;
    const Vec3 srgb = Imath::hsv2rgb(Vec3(color.x / 360, color.y, color.z));
    std::array<float, 3> linear;
    for (size_t i = 0; i < 3; ++i)
      linear[i] =
          linear_from_srgb(static_cast<float>(std::round(srgb[static_cast<int>(i)] * levels) / levels));
    const auto [entry, is_new] = materials_.try_emplace(linear, static_cast<MaterialId>(materials_.size()));
    if (is_new) derivation_.palette.emplace_back(linear[0], linear[1], linear[2]);
    return entry->second;
  }

  const EisenScript& script_;
  const Leads leads_;
  Derivation derivation_;
  Assembly assembly_;
  Effort effort_{script_.memory};
  std::map<std::array<float, 3>, MaterialId> materials_;

  // The state of the copy that is being run.
  std::uint64_t copy_key_ = 0;
  std::vector<GrammarPart> parts_;  // from the top down; the last ones are those of `next_`
  std::vector<Call> next_;          // the next generation
  std::unordered_map<std::uint64_t, std::vector<std::uint32_t>> alike_;  // its calls, by their state
  double objects_ = 0;
};

}  // namespace

Traits traits_of(const EisenScript& /*script*/) { return {.noun = "a script"}; }

Attractor analyse(const EisenScript& script) {
  return attractor_of(script, derive_or_refuse(script.max_depth, "maxdepth",
                                               [&](int depth) { return ScriptRunner(script, depth).run(); }));
}

}  // namespace frond
