#include "scene/graph/strategy.h"

#include <fmt/core.h>

#include "scene/fractal/affine/convergence.h"
#include "scene/fractal/fractal.h"

namespace frond {

namespace {

// Whether exact leaves would overlap so deeply that tracing a ray through them would take too long.
bool too_crowded(const Survey& survey, double pixel) {
  const GeometrySpec& spec = survey.spec;
  const Attractor& attractor = *survey.attractor;
  const bool asked_for = spec.leaves == Leaves::kExact || (spec.has_generator() && !spec.leaves);
  if (spec.depth) {
    double volume = 0;
    for (const Affine& map : attractor.system.affine) {
      volume += std::pow(std::abs(map.linear.determinant()), attractor.rank / 3.0);
    }
    return std::pow(volume, *spec.depth) > (asked_for ? 1e6 : 1e3);
  }
  // In a graph-directed code one map may have ratio 1, so long words give the rate.
  const double rate =
      attractor.system.code.edges.empty() ? attractor.convergence.ratio : slowest_rate(attractor.system);
  if (rate > 0.95 && !asked_for) return true;
  const double width = 2 * survey.piece.radius * survey.scale() / (spec.detail * pixel);
  return std::pow(std::clamp(width, 1.0, 4096.0), survey.dimension - attractor.rank) > (asked_for ? 256 : 8);
}

// Levels past the precision of a double cost time, and can change no picture.
std::optional<int> deepest_useful(const Survey& survey) {
  const double ratio = survey.attractor->convergence.ratio;
  if (!survey.spec.depth || ratio >= 1 || std::pow(ratio, *survey.spec.depth - 1) > 1e-30)
    return std::nullopt;
  return std::max(1, static_cast<int>(std::ceil(-30 / std::log10(ratio))));
}

struct Choice {
  bool exact = false;
  const char* reason = nullptr;
};

// For deterministic iteration of affine maps.
Choice choose_leaves(const Survey& survey) {
  const GeometrySpec& spec = survey.spec;
  const bool keeps_shapes = survey.attractor->self_similar;
  if (survey.options.beads) return {false, "another image of the sweep needs beads"};
  if (spec.leaves == Leaves::kBeads) {
    // Exact leaves are beads too, as long as nothing distorts them.
    const bool stay_round =
        keeps_shapes && is_similarity(spec.transform.linear) && is_similarity(survey.generator.frame.linear);
    return {stay_round,
            stay_round ? "nothing distorts them, so they are beads too" : "`leaves` asks for beads"};
  }
  if (spec.leaves == Leaves::kExact) return {true, "`leaves` asks for them"};
  if (spec.has_generator()) return {true, "the object has a generator"};
  return {keeps_shapes, keeps_shapes ? "every map keeps shapes" : "the maps would distort exact leaves"};
}

// The keys that are not at their defaults.
std::vector<std::string_view> given_keys(const GeometrySpec& spec) {
  std::vector<std::string_view> keys;
  const auto add = [&](bool is_given, const char* key) {
    if (is_given) keys.emplace_back(key);
  };
  add(spec.method != Method::kDeterministic, "method");
  add(spec.points.has_value(), "points");
  add(spec.cells.has_value(), "cells");
  add(spec.depth.has_value(), "depth");
  add(spec.generator.has_value(), "generator");
  add(spec.detail != 1, "detail");
  add(spec.leaves.has_value(), "leaves");
  return keys;
}

// A source with only a name and keys, since TierBuilder finds exact leaves itself.
LeafSource tier_source(const Survey& survey) {
  LeafSource source{"exact leaves in shared tiers", {"depth", "generator", "leaves"}};
  const auto is_thickened = [&](const Affine& map) { return needs_thickening(map, survey.spec, 0); };
  if (!survey.spec.depth || std::ranges::any_of(survey.attractor->system.affine, is_thickened))
    source.keys.emplace_back("detail");
  return source;
}

// Only exact leaves can be grown, so what rules those out is an error here.
Strategy grown_strategy(const Survey& survey) {
  const GeometrySpec& spec = survey.spec;
  const Convergence& convergence = survey.attractor->convergence;
  if (convergence.contracts == Contracts::kOnAverage)
    throw InputError(convergence.problem + ", so it cannot take `vary`, `foliage` or `droop`");
  Strategy strategy{
      .exact = true, .depth = deepest_useful(survey), .source = {"exact leaves on shared sprigs"}};
  if (!strategy.depth) strategy.depth = spec.depth;
  strategy.reasons.push_back(fmt::format("{}, since it has {}", strategy.source.name,
                                         spec.foliage ? "`foliage`" : "`vary` or `droop`"));
  if (spec.detail != 1 && (spec.foliage || spec.depth)) {
    strategy.idle_keys.emplace_back("detail");
    strategy.notes.push_back(
        fmt::format("`detail` has no effect {}",
                    spec.foliage ? "on `foliage`, whose leaves have a `size`" : "at a given `depth`"));
  }
  return strategy;
}

Strategy derived_strategy(const Survey& survey) {
  const Derivation& derivation = *survey.attractor->derivation;
  Strategy strategy{
      .exact = true, .source = survey.fractal->source(survey.spec, {}), .notes = survey.attractor->notes};
  strategy.reasons = {fmt::format("{}, since it is {}", strategy.source.name, derivation.summary)};
  if (const size_t copies = derivation.assembly.roots.size(); copies > 1)
    strategy.reasons.push_back(fmt::format("{} copies make their own choices", copies));
  return strategy;
}

}  // namespace

Strategy choose_strategy(const Survey& survey, std::optional<double> pixel) {
  const GeometrySpec& spec = survey.spec;
  if (spec.is_grown()) return grown_strategy(survey);
  if (survey.fractal->grammar()) return derived_strategy(survey);
  if (survey.attractor->extent) return {.exact = true, .source = survey.fractal->source(spec, {})};
  if (std::holds_alternative<PlainShape>(*survey.fractal))
    return {
        .exact = true, .depth = 0, .source = {"one solid"}, .reasons = {"one solid, since it is a `shape`"}};
  const Convergence& convergence = survey.attractor->convergence;
  const Traits traits = survey.fractal->traits();
  Strategy strategy{.method = spec.method, .notes = survey.attractor->notes};
  Choice choice{
      false, traits.is_affine ? "`method` asks for it" : "its pieces differ in shape, and cannot be shared"};

  // At a given depth there are finitely many words, which can be drawn whether or not the code contracts.
  if (convergence.contracts == Contracts::kOnAverage && spec.method != Method::kRandom && !spec.depth) {
    strategy.method = Method::kRandom;
    strategy.notes.push_back(convergence.problem + "; drawn by random iteration");
    choice.reason = "no other method can draw this code";
  } else if (traits.is_affine && spec.method == Method::kDeterministic) {
    choice = choose_leaves(survey);
  }
  if (choice.exact && pixel && too_crowded(survey, *pixel)) {
    choice = {false, "the maps overlap too much to trace exact leaves this small"};
    if (spec.leaves == Leaves::kExact || spec.has_generator())
      strategy.notes.push_back(std::string(choice.reason) + "; drawn with beads");
  }
  strategy.exact = choice.exact;
  strategy.source = choice.exact ? tier_source(survey) : survey.fractal->source(spec, strategy.method);
  strategy.reasons.push_back(fmt::format("{}, since {}", strategy.source.name, choice.reason));
  strategy.may_pack = traits.is_affine && strategy.source.cover && !spec.cells &&
                      spec.primitive != Shape::kMesh && survey.options.may_pack;

  const std::optional<int> deepest = choice.exact ? deepest_useful(survey) : std::nullopt;
  strategy.depth = deepest ? deepest : spec.depth;
  if (deepest)
    strategy.notes.push_back(
        fmt::format("drawn at depth {}, since deeper levels are too small for any camera", *deepest));

  for (const std::string_view key : given_keys(spec)) {
    // With a depth, `detail` can only make the thinnest leaves thinner.
    const bool is_overruled = (key == "method" && strategy.method != spec.method) ||
                              (key == "detail" && spec.depth && spec.detail > 1 && !spec.scatter);
    if (!is_overruled && std::ranges::count(strategy.source.keys, key) > 0) continue;
    strategy.idle_keys.push_back(key);
    strategy.notes.push_back(fmt::format("`{}` has no effect on {}{}", key, strategy.source.name,
                                         spec.depth ? " at a given `depth`" : ""));
  }
  return strategy;
}

bool needs_thickening(const Affine& map, const GeometrySpec& spec, double floor) {
  // With `depth: auto` a sliver is treated as a singular map is, so that nothing jumps as it opens.
  return is_singular(map.linear) ||
         (!spec.depth && !is_similarity(map.linear) && svd(map.linear).values.z < floor);
}

}  // namespace frond
