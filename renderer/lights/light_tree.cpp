#include "renderer/lights/light_tree.h"

#include "scene/base/cpu.h"

namespace frond {
namespace {

// Opens the widest branch again and again.
std::vector<size_t> row_under(const BallTree& balls, size_t branch) {
  std::vector<size_t> row{branch};
  const auto width = [&](size_t i) {
    return balls.branches[i].count == 1 ? -1 : balls.branches[i].ball.radius;
  };
  while (row.size() < kLanes) {
    size_t& widest = *std::ranges::max_element(row, {}, width);
    if (width(widest) < 0) break;
    row.push_back(balls.branches[widest++].second);
  }
  return row;
}

// As reach_of does for one ball.
FROND_FOR_EACH_VECTOR_WIDTH void weigh_lights(const LightTree::Node& node, const Vec3f& place,
                                              const Vec3f& normal, Lanes<float>& __restrict weights) {
  const float all_sides = normal == Vec3f(0) ? 1 : 0;
  for (size_t i = 0; i < kLanes; ++i) {
    const Vec3f towards = node.center.get(i) - place;
    const float radius = node.radius[i];
    const float square = towards.length2() + 0.25f * radius * radius + 1e-12f;
    const float distance = std::sqrt(square);
    const float rise = normal.dot(towards) + radius + all_sides * distance;
    weights[i] = node.power[i] * 0.5f * (rise + std::abs(rise)) /
                 ((distance + radius) * (node.attenuation.get(i).dot({1, distance, square}) + 1e-20f));
  }
}

}  // namespace

LightTree light_tree_of(const BallTree& balls, std::span<const LightBounds> lights) {
  if (lights.empty()) return {};
  LightTree tree{.frame = {balls.branches[0].ball.center, balls.branches[0].ball.radius}};
  if (tree.frame.radius == 0) tree.frame.radius = 1;
  const Vec3 units(1, tree.frame.radius, tree.frame.radius * tree.frame.radius);
  // As each is at the unit distance.
  const auto power_of = [&](size_t i) { return lights[i].power / lights[i].attenuation.dot(units); };
  const std::vector<double> powers = sums_over(balls, 0.0, power_of);
  const std::vector<Vec3> attenuations = sums_over(balls, Vec3(0), [&](size_t i) {
    return lights[i].attenuation * units * (power_of(i) / lights[i].attenuation.dot(units));
  });
  for (std::vector<size_t> tops{0}; tree.nodes.size() < tops.size();) {
    const std::vector<size_t> row = row_under(balls, tops[tree.nodes.size()]);
    LightTree::Node& node = tree.nodes.emplace_back();
    for (size_t slot = 0; slot < row.size(); ++slot) {
      const BallTree::Branch& branch = balls.branches[row[slot]];
      const double power = powers[row[slot]];
      node.center.set(slot, Vec3f((branch.ball.center - tree.frame.center) / tree.frame.radius));
      node.radius[slot] =
          static_cast<float>(branch.ball.radius / tree.frame.radius) + 1e-6f;  // and its rounding
      node.power[slot] = power > 0 ? static_cast<float>(std::max(power / powers[0], 1e-12)) : 0;
      node.attenuation.set(slot, power > 0 ? Vec3f(attenuations[row[slot]] / power) : Vec3f(1));
      node.children[slot] =
          branch.count == 1 ? ~static_cast<int>(balls.order[branch.first]) : static_cast<int>(tops.size());
      if (branch.count > 1) tops.push_back(row[slot]);
    }
    for (size_t slot = row.size(); slot < kLanes; ++slot) node.attenuation.set(slot, Vec3f(1));
  }
  return tree;
}

LightChoice pick_light(const LightTree& tree, const Receiver& receiver, float& number) {
  Vec3 place = (receiver.position - tree.frame.center) * (1 / tree.frame.radius);
  if (const double far = max_component(absolute(place)); far > 1e9) place *= 1e9 / far;
  float chance = 1;
  std::int32_t child = 0;
  do {
    const LightTree::Node& node = tree.nodes[static_cast<size_t>(child)];
    Lanes<float> weights;
    weigh_lights(node, Vec3f(place), Vec3f(receiver.normal), weights);
    std::array<float, kLanes + 1> sums;
    sums[0] = 0;
    for (size_t i = 0; i < kLanes; ++i) sums[i + 1] = sums[i] + weights[i];
    const float total = sums[kLanes];
    const float mark = std::min(number, 1 - 0x1p-22f) * total;
    if (!(mark < total)) return {0, 0};
    size_t slot = 0;
    for (size_t step = kLanes / 2; step > 0; step /= 2) slot += step * size_t{sums[slot + step] <= mark};
    const float width = sums[slot + 1] - sums[slot];
    number = std::min((mark - sums[slot]) / width, kUnderOneFloat);
    chance *= width / total;
    child = node.children[slot];
  } while (child >= 0);
  return {static_cast<size_t>(~child), chance};
}

}  // namespace frond
