#include "scene/fractal/grammar/grammar.h"

#include <fmt/core.h>

#include <unordered_set>

#include "scene/base/hash.h"
#include "scene/fractal/plain/plain.h"

namespace frond {
namespace {

constexpr double kSlowOverlap = 300;

// A rule that calls itself twice in one place doubles its solids at each level, and changes no picture.
Assembly without_repeats(const Assembly& assembly) {
  Assembly result{.roots = assembly.roots};
  for (const GrammarPart& part : assembly.parts) {
    GrammarPart kept{part.leaves};
    std::unordered_set<std::uint64_t> seen;
    for (const Placement& placement : part.placements) {
      if (seen.insert(
                  hash_bytes({reinterpret_cast<const char*>(&placement.map), sizeof(Affine)}, placement.part))
              .second)
        kept.placements.push_back(placement);
    }
    result.add(std::move(kept));
  }
  return result;
}

}  // namespace

LeafSource source_of(const Grammar& /*grammar*/, const GeometrySpec& /*spec*/, Method /*method*/) {
  return {"solids in shared parts"};
}

std::optional<double> dimension_of(const Grammar& /*grammar*/, const Attractor& /*attractor*/) {
  return std::nullopt;
}

std::vector<Point> sample_points(const Grammar& grammar, const Attractor& attractor, size_t count,
                                 std::uint32_t /*addresses*/) {
  return points_on(attractor.derivation->assembly, grammar.mesh, count);
}

void Fingerprint::add(const Mat3& m) {
  const double size = norm(m);
  add_place(std::log2(size));
  for (int i = 0; i < 9; ++i) add_place(m[i / 3][i % 3] / size);
}

std::vector<bool> spread_to_callers(const std::vector<std::vector<std::uint32_t>>& callers,
                                    std::vector<bool> marked) {
  std::vector<size_t> open;
  for (size_t node = 0; node < marked.size(); ++node) {
    if (marked[node]) open.push_back(node);
  }
  while (!open.empty()) {
    const size_t node = open.back();
    open.pop_back();
    for (const std::uint32_t caller : callers[node]) {
      if (!marked[caller]) open.push_back(caller);
      marked[caller] = true;
    }
  }
  return marked;
}

std::optional<Mat3> variation_of(const Grammar& grammar, std::uint64_t key) {
  const Vary& vary = *grammar.vary;
  Random random(mix(key, vary.seed));
  if (random.uniform() < vary.drop) return std::nullopt;
  const Vec3 axis = random_direction(random);
  const double angle = vary.angle * random.uniform(-1, 1);
  return rotation(grammar.code.planar ? Vec3(0, 0, 1) : axis, angle) *
         (1 + vary.scale * random.uniform(-1, 1));
}

void add_copies(size_t copies, std::uint64_t seed, const Effort& effort, Assembly& assembly,
                const std::function<PartId(std::uint64_t)>& add_root) {
  constexpr size_t kMostCopies = 1024;
  constexpr double kMostShare = 0.3;  // of the limits, which leaves room for one more
  assembly.roots = {add_root(mix(seed, 0))};
  try {
    while (assembly.roots.size() < std::min(copies, kMostCopies) && effort.share_spent() < kMostShare)
      assembly.roots.push_back(add_root(mix(seed, assembly.roots.size())));
  } catch (const TooDeep&) {
    return;  // the others stand in for this one
  }
}

Assembly traceable(const Assembly& assembly) {
  // So few are only slow, however they overlap.
  constexpr double kFewEnough = 200'000;
  Assembly result = compacted(assembly);
  if (result.crowding > kSlowOverlap) result = compacted(without_repeats(assembly));
  double solids = 0;
  for (const PartId root : result.roots) {
    const auto& [center, radius] = result.parts[root].ball;
    if (!(center.length() + radius <= limits::kMagnitude.most)) throw TooDeep(limits::kMagnitude);
    solids = std::max(solids, result.parts[root].solids);
  }
  if (solids > kFewEnough && result.crowding > limits::kGrammarOverlap.most)
    throw TooDeep(limits::kGrammarOverlap);
  return result;
}

Derivation derive_or_refuse(int depth, std::string_view key, const std::function<Derivation(int)>& derive) {
  try {
    return derive(depth);
  } catch (const TooDeep& refusal) {
    const auto fits = [&](int lower) {
      try {
        derive(lower);
        return true;
      } catch (const TooDeep&) {
        return false;
      }
    };
    // It works upwards, since a depth that fits is mostly far quicker to try than one that does not.
    int good = 0, bad = refusal.may_fit ? *refusal.may_fit + 1 : depth;
    if (refusal.may_fit) (fits(*refusal.may_fit) ? good : bad) = *refusal.may_fit;
    while (good + 1 < bad) {
      const int middle = std::min((good + bad) / 2, good + good / 3 + 1);
      (fits(middle) ? good : bad) = middle;
    }
    throw InputError(fmt::format(
        "at `{}: {}` {}; {}", key, depth, refusal.cause(),
        good > 0 ? fmt::format("`{}: {}` would fit", key, good) : std::string("no depth would fit")));
  }
}

Attractor attractor_of(const Grammar& grammar, Derivation derivation) {
  constexpr size_t kMostFramed = 4;  // of the copies
  const Assembly& assembly = derivation.assembly;
  std::vector<Vec3> points;
  for (const PartId root : std::span(assembly.roots).first(std::min(assembly.roots.size(), kMostFramed)))
    append_mapped({}, hull_of(assembly, root), points);
  Attractor attractor = analyse(PlainShape());
  attractor.hulls = {hull_of(points)};
  attractor.sampled = true;
  attractor.notes = grammar.notes;
  std::ranges::copy(derivation.notes, std::back_inserter(attractor.notes));
  if (derivation.solids() == 0) attractor.notes.emplace_back("it draws nothing");
  if (assembly.crowding > kSlowOverlap)
    attractor.notes.push_back(fmt::format(
        "about {:.0f} of its parts overlap in one place, so it is slow to trace there", assembly.crowding));
  attractor.derivation = std::make_shared<const Derivation>(std::move(derivation));
  return attractor;
}

}  // namespace frond
