// A binary tree of bounding balls.
#pragma once

#include <span>
#include <vector>

#include "scene/base/geometry.h"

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

}  // namespace frond
