#include "scene/pieces/tiers.h"

#include <cmath>

#include "scene/base/stretch.h"

namespace frond {
namespace {

constexpr double kTierChildren = 4096;
// Tiers are traced in floats, so their children must not be much smaller than they are.
constexpr double kTierOctaves = 8;
constexpr double kLevelsPerOctave = 4;
// Past this many children in tiers that the camera's position shapes, a piece is divided evenly instead.
constexpr size_t kMostPlacedChildren = 100'000;

int whole_level(double left) { return static_cast<int>(std::ceil(std::max(left, -1.0) - 1e-6)); }

Affine thickened_about(const Affine& map, double floor, const Vec3& center) {
  const Mat3 linear = thickened(map.linear, floor);
  return linear == map.linear ? map : Affine{linear, map(center) - linear * center};
}

int levels_per_tier(const Plan& plan) {
  const double octaves = std::min(std::log2(kTierChildren) / std::max(plan.dimension, 1.0), kTierOctaves);
  if (!plan.form.depth) return std::max(1, static_cast<int>(kLevelsPerOctave * octaves + 0.01));
  const double letters = std::max(2.0, static_cast<double>(plan.form.code.maps.size()));
  const double octaves_per_letter = std::max(-std::log2(plan.attractor.convergence.ratio), 0.01);
  // Up to twice the usual count, so that 20 maps get three levels and not two.
  const double by_count = std::log2(2 * kTierChildren - 1) / std::log2(letters);
  return std::max(1, static_cast<int>(std::min(by_count, kTierOctaves / octaves_per_letter)));
}

}  // namespace

TierBuilder::TierBuilder(const Plan& plan, Graph& graph, double pixel)
    : plan_(plan), graph_(graph), system_(plan.attractor.system), levels_per_tier_(levels_per_tier(plan)) {
  const Form& form = plan.form;
  const double width = 2 * plan.piece.radius * norm(form.transform.linear);
  const double floor = std::clamp(visible_pixels(form) * pixel / width, 1e-6, 0.01);
  for (Affine& map : system_.affine) {
    if (!is_singular(map.linear)) continue;
    map = thickened_about(map, floor, plan.piece.center);
    thickening_ = floor;
  }
  // Curves, dusts and sheets would fade as their leaves got smaller than a pixel.
  const bool sparse = plan.attractor.rank == 2 || plan.dimension < 1.9;
  if (sparse && !form.depth && !form.generator && form.condensation.empty()) {
    fattening_ = 1.25 * visible_pixels(form) / form.detail;
  }
}

Built TierBuilder::build(const View& view) {
  const Form& form = plan_.form;
  const NodeId root = placed_tier(view, form.transform, first_word(form));
  const double scale = norm(form.transform.linear);
  const double fat = std::max(1.0, fattening_) * largest_[root];
  const double drift = thickening_ / (1 - std::min(plan_.attractor.convergence.ratio, 0.99));
  return {{.map = form.transform, .node = root, .material_id = material_id_of(form, 0)},
          scale * largest_[root],
          scale * plan_.piece.radius * ((fattening_ > 0 ? 2 * fat : 0) + drift)};
}

TierBuilder::Level TierBuilder::level_in_view(const View& view, const Affine& placed) const {
  const double radius = plan_.piece.radius * norm(placed.linear);
  const Resolution needed = resolution_over(view, placed(plan_.piece.center), radius);
  return {kLevelsPerOctave * std::log2(2 * radius / (plan_.form.detail * needed.finest)),
          needed.coarsest < 4 * needed.finest};
}

TierBuilder::LevelOf TierBuilder::levels_below(int level) const {
  if (plan_.form.depth) return [level](const Word& word) { return Level{1.0 * (level - word.length)}; };
  return [level](const Word& word) { return Level{level + kLevelsPerOctave * std::log2(word.ratio)}; };
}

NodeId TierBuilder::shared_tier(size_t state, int level) {
  const std::pair key(state, level);
  if (const auto found = shared_.find(key); found != shared_.end()) return found->second;
  return shared_[key] = make_tier({.state = state}, levels_below(level), nullptr);
}

// The tier for a piece whose place is known, so that each part of it can get the detail that it needs.
NodeId TierBuilder::placed_tier(const View& view, const Affine& placed, const Word& start) {
  const Level own = plan_.form.depth ? Level{1.0 * *plan_.form.depth} : level_in_view(view, placed);
  const int level = whole_level(own.left);
  if (own.uniform || level <= 0 || placed_children_ > kMostPlacedChildren) {
    return start.address.open == 1 ? shared_tier(start.state, level)
                                   : make_tier(start, levels_below(level), nullptr);
  }
  return make_tier(
      start, [&](const Word& word) { return level_in_view(view, placed * word.map); },
      [&](const Word& word) { return placed_tier(view, placed * word.map, {.state = word.state}); });
}

NodeId TierBuilder::make_tier(const Word& start, const LevelOf& level_of,
                              const std::function<NodeId(const Word&)>& uneven) {
  const Form& form = plan_.form;
  // The tiers below are full, and this one takes what is left over. A little is not worth a tier of its own.
  const int own = whole_level(level_of(start).left);
  const int below = std::max(own - 1 - levels_per_tier_ / 4, 0) / levels_per_tier_ * levels_per_tier_;
  const auto urgency = [&](const Word& word) -> double {
    const Level level = level_of(word);
    const int left = whole_level(level.left);
    if (left <= 0) return 0;
    if (word.address.open > 1 || (uneven ? word.ratio > 0.9 : left >= own)) return kInfinity;
    if (!uneven) return left - below;
    return level.uniform ? 0 : word.ratio - std::exp2(-kTierOctaves);
  };
  const Division division =
      divide(system_, start, static_cast<size_t>((uneven ? 2 : 8) * kTierChildren), urgency);
  if (uneven) placed_children_ += division.pieces.size();

  Node node;
  for (const Word& word : division.opened) {
    for (size_t i = 0; i < form.condensation.size(); ++i) {
      node.leaves.push_back({mapped(word.map, form.condensation[i]), static_cast<MaterialId>(i)});
    }
  }
  double largest = 0;
  for (const Word& word : division.pieces) {
    const MaterialId material_id =
        start.address.open > 1 ? material_id_of(form, word.address.value) : kInherit;
    const Level level = level_of(word);
    if (whole_level(level.left) <= 0) {
      node.leaves.push_back(leaf_for(word, level.left));
      node.leaves.back().material_id = material_id;
      largest =
          std::max(largest, word.ratio * std::exp2(fattening_ > 0 ? -level.left / kLevelsPerOctave : 0));
      continue;
    }
    const NodeId child = level.uniform ? shared_tier(word.state, whole_level(level.left)) : uneven(word);
    const Affine map = thickened_about(word.map, std::max(1e-6 * word.ratio, 1e-100), plan_.piece.center);
    node.instances.push_back({.map = map, .node = child, .material_id = material_id});
    largest = std::max(largest, word.ratio * largest_[child]);
  }
  const NodeId id = add_node(graph_, std::move(node));
  largest_[id] = largest;
  return id;
}

Leaf TierBuilder::leaf_for(const Word& word, double level) const {
  Solid solid = plan_.generator;
  if (fattening_ > 0) solid.frame.linear *= std::max(1.0, fattening_ * std::exp2(-level / kLevelsPerOctave));
  return {mapped(word.map, solid)};
}

}  // namespace frond
