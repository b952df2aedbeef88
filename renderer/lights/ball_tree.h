// A binary tree of bounding balls, for picking one light among many by what it may bring (after Conty Estevez
// and Kulla, "Importance Sampling of Many Lights with Adaptive Tree Splitting").
#pragma once

#include <span>
#include <vector>

#include "renderer/lights/light_sample.h"
#include "scene/base/hull.h"

namespace frond {

struct BallTree {
  struct Branch {
    Ball ball;
    std::uint32_t first = 0;  // into `order`
    std::uint32_t count = 0;
    std::uint32_t second = 0;  // its second child; the first comes right after it. Zero at a tip
  };
  std::vector<Branch> branches;
  std::vector<std::uint32_t> order;  // of the items

  std::span<const std::uint32_t> items_of(size_t branch) const {
    return std::span(order).subspan(branches[branch].first, branches[branch].count);
  }
};

// A tip holds `bucket` items at most.
BallTree build_ball_tree(std::span<const Ball> items, size_t bucket);

// For each branch, the sum of `value_of(item)`.
template <class Value, class ValueOf>
std::vector<Value> sums_over(const BallTree& tree, const Value& zero, ValueOf value_of) {
  std::vector<Value> sums(tree.branches.size(), zero);
  for (size_t i = sums.size(); i-- > 0;) {
    if (const size_t second = tree.branches[i].second; second != 0) {
      sums[i] = sums[i + 1] + sums[second];
    } else {
      for (const std::uint32_t item : tree.items_of(i)) sums[i] += value_of(item);
    }
  }
  return sums;
}

// How far the light of a ball is taken to come, and roughly at what cosine: zero only if none of it can
// arrive.
struct Reach {
  double distance;
  double cosine;
};

inline Reach reach_of(const Ball& ball, const Receiver& receiver) {
  const Vec3 towards = ball.center - receiver.position;
  const double distance = std::sqrt(towards.length2() + 0.25 * ball.radius * ball.radius) + 1e-150;
  if (receiver.normal == Vec3(0)) return {distance, 1};
  return {distance,
          std::clamp((receiver.normal.dot(towards) + ball.radius) / (distance + ball.radius), 0.0, 1.0)};
}

// Walks down to a tip by the branches' importance. It multiplies `chance` by that of the tip, which is zero
// if nothing matters, and leaves `number` uniform.
template <class Importance>
size_t pick_tip(const BallTree& tree, Importance importance, double& number, double& chance) {
  size_t branch = 0;
  while (const size_t second = tree.branches[branch].second) {
    const double left = importance(branch + 1);
    const double share = left / (left + importance(second));
    if (!(share >= 0)) return chance = 0, branch;
    const bool first = number < share;
    const double taken = first ? share : 1 - share;
    number = std::min((first ? number : number - share) / taken, 1 - 0x1p-53);
    chance *= taken;
    branch = first ? branch + 1 : second;
  }
  return branch;
}

}  // namespace frond
