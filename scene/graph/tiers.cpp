#include "scene/graph/tiers.h"

#include <cmath>
#include <numbers>

#include "scene/base/stretch.h"
#include "scene/graph/strategy.h"

namespace frond {
namespace {

// Tiers are traced in floats, so their children must not be much smaller than they are.
constexpr double kTierOctaves = 8;
constexpr size_t kMostTierChildren = 32'768;
// Past this many children in tiers that the camera's position shapes, a piece is divided evenly instead.
constexpr size_t kMostPlacedChildren = 100'000;
// The same for tiers that only shadows and images shape, which are small.
constexpr size_t kMostIndirectChildren = 30'000;
constexpr size_t kIndirectTierChildren = 256;

int whole_level(double left) { return static_cast<int>(std::ceil(std::max(left, -1.0) - 1e-6)); }

int levels_per_tier(const Survey& survey) {
  // A flight has more levels, so each gets fewer children.
  const double per_tier = survey.options.tier_children * std::pow(4 / levels_per_octave(survey), 2);
  const double octaves = std::min(std::log2(per_tier) / std::max(survey.dimension, 1.0), kTierOctaves);
  if (!survey.spec.depth) return std::max(1, static_cast<int>(levels_per_octave(survey) * octaves + 0.01));
  const double letters = std::max(2.0, static_cast<double>(survey.attractor->system.affine.size()));
  const double octaves_per_letter = std::max(-std::log2(survey.attractor->convergence.ratio), 0.01);
  // Small tiers stay in the processor's first cache, and are bounded tightly.
  const bool is_small = !survey.options.large_tiers && *survey.spec.depth <= 64;
  const double children =
      is_small ? std::min(survey.options.tier_children, 16.0) : survey.options.tier_children;
  // Up to twice the usual count, so that 5 maps get two levels and not one.
  const double by_count = std::log2(2 * children - 1) / std::log2(letters);
  return std::max(1, static_cast<int>(std::min(by_count, kTierOctaves / octaves_per_letter)));
}

// Any mesh that is not convex is assumed to have holes.
bool has_holes(const Survey& survey) { return survey.mesh && survey.mesh->faces.empty(); }

// A mesh with holes all but vanishes when a map collapses it to a line. So the automaton gets a second copy
// of each state, for the words that have such a map, and those words get cubes for leaves.
void mark_collapsed_words(System& system) {
  const size_t states = system.states.size();
  for (size_t state = 0; state < states; ++state) {
    std::vector<Step> collapsed = system.states[state];
    for (Step& step : collapsed) step.state += states;
    for (Step& step : system.states[state]) {
      const Vec3 stretch = svd(system.affine[step.letter].linear).values;
      if (stretch.y <= 1e-9 * stretch.x) step.state += states;
    }
    system.states.push_back(collapsed);
  }
}

}  // namespace

double thickening_for(const Survey& survey, double pixel) {
  // The cube that stands for a collapsed mesh is only as wide as the generator.
  const double radius = has_holes(survey) ? svd(survey.generator.frame.linear).values.y : survey.piece.radius;
  const double floor = std::clamp(survey.visible_pixels() * pixel / (2 * radius * survey.scale()), 1e-6,
                                  has_holes(survey) ? 0.02 : 0.01);
  const auto needs_it = [&](const Affine& map) { return needs_thickening(map, survey.spec, floor); };
  return std::ranges::any_of(survey.attractor->system.affine, needs_it) ? floor : 0;
}

TierBuilder::TierBuilder(const Survey& survey, std::optional<int> depth, double floor, Graph& graph)
    : survey_(survey),
      depth_(depth),
      graph_(graph),
      system_(survey.attractor->system),
      thickening_(floor),
      fattening_(fattening_of(survey)),
      levels_per_octave_(levels_per_octave(survey)),
      levels_per_tier_(levels_per_tier(survey)),
      dither_(dither_of(survey)) {
  if (floor > 0 && has_holes(survey)) mark_collapsed_words(system_);
  for (Affine& map : system_.affine) {
    if (needs_thickening(map, survey.spec, floor)) map = thickened_about(map, floor, survey.piece.center);
  }
}

ModelRoot TierBuilder::build(const Affine& transform, const LodRequirements& lod) {
  const NodeId root = placed_tier(lod, transform, survey_.empty_word());
  const double scale = norm(transform.linear);
  const double drift = thickening_ / (1 - std::min(survey_.attractor->convergence.ratio, 0.99));
  return {{.map = transform, .node = root, .material_id = survey_.material_at(0)},
          scale * largest_[root],
          scale * survey_.piece.radius * ((fattening_.weight > 0 ? 2 * largest_[root] : 0) + drift)};
}

TierBuilder::Level TierBuilder::level_in_view(const LodRequirements& lod, const Affine& placed) const {
  const double radius = survey_.piece.radius * norm(placed.linear);
  const Vec3 center = placed(survey_.piece.center);
  const Resolution direct = resolution_over(lod.view, center, radius);
  const Resolution needed = is_direct(lod) ? direct : resolution_over(lod, center, radius);
  double left = levels_per_octave_ * std::log2(2 * radius / (survey_.spec.detail * needed.finest));
  // Each level takes a tier, and the shadows of a deep zoom ask for hundreds. So these go by whole tiers.
  if (needed.finest < direct.finest && left > 16 * levels_per_octave_)
    left = std::ceil(left / levels_per_tier_) * levels_per_tier_;
  // Its far side loses detail when it is divided, and in a flight that must not show.
  constexpr double kWidestInFlight = 0.1;  // its radius, over its distance
  const View& view = lod.view;
  const bool is_deep = dither_ > 0 && view.perspective && direct.in_picture &&
                       left > 4 * levels_per_octave_ &&
                       radius > kWidestInFlight * std::max((center - view.eye).length(), view.near);
  return {left, direct.coarsest < 4 * direct.finest && !is_deep, needed.coarsest < 4 * needed.finest};
}

// Zero or less for a leaf. Dividing all the leaves in one frame would change the object's shade at a stroke,
// so with a dither each is divided at a size of its own.
int TierBuilder::levels_to_go(const Word& word, double left) const {
  if (dither_ == 0 || word.length == 0 || left >= dither_ / 2) return whole_level(left);
  // By its last few letters, which stay the same wherever its tier starts.
  const double turn = std::fmod(word.ending * std::numbers::phi, 1.0);  // evenly spread
  return left > dither_ * (turn - 0.5) ? std::max(whole_level(left), 1) : 0;
}

TierBuilder::LevelOf TierBuilder::levels_below(int level) const {
  if (depth_) return [level](const Word& word) { return Level{1.0 * (level - word.length)}; };
  return
      [this, level](const Word& word) { return Level{level + levels_per_octave_ * std::log2(word.ratio)}; };
}

NodeId TierBuilder::shared_tier(const Word& start, int level, double surplus) {
  // It would depend on which piece asked first, and so change from frame to frame.
  if (dither_ > 0) surplus = 0;
  const std::tuple key(start.state, start.address.open > 1, level);
  const std::tuple finest(start.state, start.address.open > 1,
                          level + (is_frugal_ && !depth_ ? static_cast<int>(1.25 * levels_per_octave_) : 0));
  if (const auto found = shared_.lower_bound(key); found != shared_.end() && found->first <= finest)
    return found->second;
  const LevelOf level_of = levels_below(level);
  // The tiers below are full, and this one takes what is left over. A little is not worth a tier of its own.
  const int below = std::max(level - 1 - levels_per_tier_ / 4, 0) / levels_per_tier_ * levels_per_tier_;
  const auto urgency = [&](const Word& word) -> double {
    const int left = levels_to_go(word, level_of(word).left);
    if (left <= 0) return 0;
    return word.address.open > 1 || left >= level ? kInfinity : left - below;
  };
  return shared_[key] =
             make_tier(divide(system_, start, kMostTierChildren, urgency), start, level_of, surplus, nullptr);
}

// The tier for a piece whose place is known, so that each part of it can get the detail that it needs.
NodeId TierBuilder::placed_tier(const LodRequirements& lod, const Affine& placed, const Word& start) {
  const Level own = depth_ ? Level{1.0 * *depth_} : level_in_view(lod, placed);
  const int level = whole_level(own.left);
  // The camera has a budget of its own, which shadows and images cannot use up.
  const bool for_camera = !own.uniform;
  size_t& children = for_camera ? placed_children_ : indirect_children_;
  const bool spent = is_frugal_ || children > (for_camera ? kMostPlacedChildren : kMostIndirectChildren);
  if ((own.uniform && own.settled) || level <= 0 || spent) return shared_tier(start, level, level - own.left);
  const LevelOf level_of = [&](const Word& word) { return level_in_view(lod, placed * word.map); };
  const auto urgency = [&](const Word& word) -> double {
    const Level part = level_of(word);
    if (levels_to_go(word, part.left) <= 0) return 0;
    if (word.address.open > 1 || word.ratio > 0.9) return kInfinity;
    return (for_camera ? part.uniform : part.settled) ? 0 : word.ratio - std::exp2(-kTierOctaves);
  };
  const Division division = divide(
      system_, start,
      for_camera ? static_cast<size_t>(2 * survey_.options.tier_children) : kIndirectTierChildren, urgency);
  children += division.pieces.size();
  return make_tier(division, start, level_of, 0, [&](const Word& word) {
    return placed_tier(lod, placed * word.map, {.state = word.state});
  });
}

NodeId TierBuilder::make_tier(const Division& division, const Word& start, const LevelOf& level_of,
                              double surplus, const TierOf& uneven) {
  Node node;
  for (const Word& word : division.opened) {
    for (const Leaf& part : survey_.wood_of(word))
      node.leaves.push_back({mapped(word.map, part.solid), part.material_id});
  }
  // Pieces that share a tier are rounded up to its level by different amounts, and it is told their mean.
  std::vector<Level> levels;
  std::map<int, Vec2> roundings;  // their sum and count
  for (const Word& word : division.pieces) {
    const double left = levels.emplace_back(level_of(word)).left;
    const int level = levels_to_go(word, left);
    roundings.try_emplace(level, 0.0).first->second += Vec2(level - left, 1);
  }
  double largest = 0;
  for (size_t i = 0; i < levels.size(); ++i) {
    const Word& word = division.pieces[i];
    const MaterialId material_id =
        start.address.open > 1 ? survey_.material_at(word.address.value) : kInherit;
    const int level = levels_to_go(word, levels[i].left);
    if (level <= 0) {
      const double size = std::exp2((levels[i].left - surplus) / levels_per_octave_);
      const double fat = fattening_.weight > 0 && size > 0 ? enlargement(fattening_, size) : 1;
      Solid solid = survey_.generator;
      solid.frame.linear *= fat;
      if (word.state >= survey_.attractor->system.states.size()) solid.shape = Shape::kCube;
      node.leaves.push_back({mapped(word.map, solid), material_id});
      largest = std::max(largest, word.ratio * fat);
      continue;
    }
    const Vec2& rounding = roundings[level];
    const NodeId child = levels[i].uniform && levels[i].settled
                             ? shared_tier({.state = word.state}, level, surplus + rounding.x / rounding.y)
                             : uneven(word);
    const Affine map = thickened_about(word.map, std::max(1e-6 * word.ratio, 1e-100), survey_.piece.center);
    node.instances.push_back({.map = map, .node = child, .material_id = material_id});
    largest = std::max(largest, word.ratio * largest_[child]);
  }
  const NodeId id = add_node(graph_, std::move(node));
  largest_[id] = largest;
  return id;
}

}  // namespace frond
