#include "renderer/lights/ball_tree.h"

#include <numeric>

namespace frond {
namespace {

void add_branch(BallTree& tree, std::span<const Ball> items, size_t bucket, size_t first, size_t count) {
  const std::span<std::uint32_t> own = std::span(tree.order).subspan(first, count);
  Box centers;
  for (const std::uint32_t item : own) centers.extendBy(items[item].center);
  Ball ball{centers.center()};
  for (const std::uint32_t item : own)
    ball.radius = std::max(ball.radius, (items[item].center - ball.center).length() + items[item].radius);
  const size_t index = tree.branches.size();
  tree.branches.push_back({ball, static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(count)});
  if (count <= bucket) return;

  const auto axis = static_cast<int>(centers.majorAxis());
  std::nth_element(
      own.begin(), own.begin() + std::ssize(own) / 2, own.end(),
      [&](std::uint32_t a, std::uint32_t b) { return items[a].center[axis] < items[b].center[axis]; });
  add_branch(tree, items, bucket, first, count / 2);
  tree.branches[index].second = static_cast<std::uint32_t>(tree.branches.size());
  add_branch(tree, items, bucket, first + count / 2, count - count / 2);
}

}  // namespace

BallTree build_ball_tree(std::span<const Ball> items, size_t bucket) {
  BallTree tree{.order = std::vector<std::uint32_t>(items.size())};
  std::iota(tree.order.begin(), tree.order.end(), 0);
  if (!items.empty()) add_branch(tree, items, bucket, 0, items.size());
  return tree;
}

}  // namespace frond
