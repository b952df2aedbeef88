#include "renderer/lights/light_tree.h"

#include "renderer/sampling/warp.h"

namespace frond {

namespace {

constexpr float kLastMark = 1 - 0x1p-22f;

// Opens the widest branch again and again. They stay in the ball tree's order.
std::vector<size_t> row_under(const BallTree& balls, size_t branch) {
  std::vector<size_t> row{branch};
  const auto width = [&](size_t i) {
    return balls.branches[i].second == 0 ? -1 : balls.branches[i].ball.radius;
  };
  while (row.size() < kLanes) {
    size_t& widest = *std::ranges::max_element(row, {}, width);
    if (width(widest) < 0) break;
    row.push_back(balls.branches[widest++].second);
  }
  std::ranges::sort(row);
  return row;
}

Vec3f place_in(const Ball& frame, const Vec3& position) {
  const Vec3 place = (position - frame.center) * (1 / frame.radius);
  return Vec3f(place * (1e9 / max_of(max_of(absolute(place)), 1e9)));
}

// Zero only if none of the child's light can arrive.
float weight_of(const LightTree::Node& node, size_t slot, const Vec3f& place, const Vec3f& normal) {
  const Vec3f towards = node.center.get(slot) - place;
  const float radius = node.radius[slot];
  const float square = towards.length2() + 0.25f * radius * radius + 1e-12f;
  const float distance = std::sqrt(square);
  const float rise = normal.dot(towards) + radius + select(normal.length2() == 0, distance, 0.0f);
  return node.power[slot] * max_of(rise, 0.0f) /
         ((distance + radius) * (node.attenuation.get(slot).dot({1, distance, square}) + 1e-20f));
}

// The weights of no child, of the first, of the first two, and so on.
FROND_WIDE std::array<float, kLanes + 1> running_weights(const LightTree& tree, const LightTree::Node& node,
                                                         const Receiver& receiver,
                                                         std::span<const HalfSpace> cuts) {
  const Vec3f place = place_in(tree.frame, receiver.position), normal(receiver.normal);
  Lanes<float> weights;
  for_all_lanes([&](size_t slot) { weights[slot] = weight_of(node, slot, place, normal); });
  for (const HalfSpace& cut : cuts) {
    const double length = cut.normal.length();
    const Vec3f outwards(cut.normal / length);
    const auto offset =
        static_cast<float>((cut.offset - cut.normal.dot(tree.frame.center)) / (length * tree.frame.radius));
    for_all_lanes([&](size_t slot) {
      weights[slot] *= select(outwards.dot(node.center.get(slot)) - offset > node.radius[slot], 0.0f, 1.0f);
    });
  }
  std::array<float, kLanes + 1> sums;
  sums[0] = 0;
  for (size_t i = 0; i < kLanes; ++i) sums[i + 1] = sums[i] + weights[i];
  return sums;
}

LightChoice pick_under(const LightTree& tree, std::int32_t child, const Receiver& receiver,
                       std::span<const HalfSpace> cuts, float& number) {
  float chance = 1;
  while (child >= 0) {
    const LightTree::Node& node = tree.nodes[static_cast<size_t>(child)];
    const auto sums = running_weights(tree, node, receiver, cuts);
    const float total = sums[kLanes];
    const float mark = std::min(number, kLastMark) * total;
    if (!(mark < total)) return {0, 0};
    size_t slot = 0;
    for (size_t step = kLanes / 2; step > 0; step /= 2) slot += step * size_t{sums[slot + step] <= mark};
    const float width = sums[slot + 1] - sums[slot];
    number = std::min((mark - sums[slot]) / width, kUnderOneFloat);
    chance *= width / total;
    child = node.children[slot];
  }
  return {static_cast<size_t>(~child), chance};
}

// Leaves the root's children in place of tips.
FROND_WIDE LightChoices pick_in_root(const LightTree::Node& root, const RootWeights& sums,
                                     Lanes<float>& numbers) {
  const Lanes<float>& totals = sums[root.count - 1];
  LightChoices choices;
  Lanes<float> marks, low{}, high = sums[0];
  choices.tip.fill(root.children[0]);
  for_all_lanes([&](size_t lane) { marks[lane] = min_of(numbers[lane], kLastMark) * totals[lane]; });
  for (size_t slot = 1; slot < root.count; ++slot) {
    for_all_lanes([&, child = root.children[slot]](size_t lane) {
      const bool passed = sums[slot - 1][lane] <= marks[lane];
      choices.tip[lane] = select(passed, child, choices.tip[lane]);
      low[lane] = select(passed, sums[slot - 1][lane], low[lane]);
      high[lane] = select(passed, sums[slot][lane], high[lane]);
    });
  }
  for_all_lanes([&](size_t lane) {
    const float width = high[lane] - low[lane];
    numbers[lane] = min_of((marks[lane] - low[lane]) / width, kUnderOneFloat);
    choices.chance[lane] = select(marks[lane] < totals[lane], width / totals[lane], 0.0f);
  });
  return choices;
}

}  // namespace

LightTree light_tree_of(size_t count, const std::function<LightBounds(size_t)>& bounds_of, size_t bucket) {
  if (count == 0) return {};
  std::vector<Ball> items(count);
  for (size_t i = 0; i < count; ++i) items[i] = bounds_of(i).ball;
  LightTree tree{build_ball_tree(items, bucket)};
  const BallTree& balls = tree.balls;
  tree.frame = balls.branches[0].ball;
  if (tree.frame.radius == 0) tree.frame.radius = 1;
  const Vec3 units(1, tree.frame.radius, tree.frame.radius * tree.frame.radius);
  // Each light's attenuation, scaled so that its terms add up to its power at the unit distance.
  const std::vector<Vec3> terms = sums_over(balls, Vec3(0), [&](size_t i) {
    const LightBounds light = bounds_of(i);
    const double fading = light.attenuation.dot(units);
    return light.attenuation * units / fading * (light.power / fading);
  });
  const auto power_of = [&](size_t branch) { return terms[branch].dot(Vec3(1)); };
  for (std::vector<size_t> tops{0}; tree.nodes.size() < tops.size();) {
    const std::vector<size_t> row = row_under(balls, tops[tree.nodes.size()]);
    LightTree::Node& node = tree.nodes.emplace_back();
    node.count = row.size();
    for (size_t slot = 0; slot < row.size(); ++slot) {
      const BallTree::Branch& branch = balls.branches[row[slot]];
      const double power = power_of(row[slot]);
      node.center.set(slot, place_in(tree.frame, branch.ball.center));
      node.radius[slot] =
          static_cast<float>(branch.ball.radius / tree.frame.radius) + 1e-6f;  // and its rounding
      node.power[slot] = power > 0 ? static_cast<float>(std::max(power / power_of(0), 1e-12)) : 0;
      node.attenuation.set(slot, power > 0 ? Vec3f(terms[row[slot]] / power) : Vec3f(1));
      node.children[slot] = branch.second == 0 ? ~static_cast<int>(row[slot]) : static_cast<int>(tops.size());
      node.ends[slot] = branch.first + branch.count;
      if (branch.second != 0) tops.push_back(row[slot]);
    }
    for (size_t slot = row.size(); slot < kLanes; ++slot) node.attenuation.set(slot, Vec3f(1));
  }
  return tree;
}

LightChoice pick_light(const LightTree& tree, const Receiver& receiver, std::span<const HalfSpace> cuts,
                       float& number) {
  return pick_under(tree, 0, receiver, cuts, number);
}

LightChoice chance_of_light(const LightTree& tree, const Receiver& receiver, std::span<const HalfSpace> cuts,
                            size_t place) {
  float chance = 1;
  std::int32_t child = 0;
  while (child >= 0) {
    const LightTree::Node& node = tree.nodes[static_cast<size_t>(child)];
    const auto sums = running_weights(tree, node, receiver, cuts);
    if (!(sums[kLanes] > 0)) return {0, 0};
    size_t slot = 0;
    while (node.ends[slot] <= place) ++slot;
    chance *= (sums[slot + 1] - sums[slot]) / sums[kLanes];
    child = node.children[slot];
  }
  return {static_cast<size_t>(~child), chance};
}

FROND_WIDE void weigh_root(const LightTree& tree, const Receivers& receivers, RootWeights& weights) {
  const Ball frame = tree.frame;
  const LightTree::Node& root = tree.nodes[0];
  Lanes3<float> places;
  Lanes<float> sums{};
  for_all_lanes([&](size_t lane) { places.set(lane, place_in(frame, receivers.position.get(lane))); });
  for (size_t slot = 0; slot < root.count; ++slot) {
    for_all_lanes([&](size_t lane) {
      sums[lane] += weight_of(root, slot, places.get(lane), receivers.normal.get(lane));
    });
    weights[slot] = sums;
  }
}

LightChoices pick_lights(const LightTree& tree, const Receivers& receivers, const RootWeights& weights,
                         LaneMask lanes, Lanes<float>& numbers) {
  LightChoices choices = pick_in_root(tree.nodes[0], weights, numbers);
  for (const size_t lane : EachLane{lanes}) {
    const std::int32_t child = choices.tip[lane];
    choices.tip[lane] = ~child;
    if (child < 0) continue;
    const auto [tip, chance] = pick_under(tree, child, receivers[lane], {}, numbers[lane]);
    choices.tip[lane] = static_cast<std::int32_t>(tip);
    choices.chance[lane] *= chance;
  }
  return choices;
}

}  // namespace frond
