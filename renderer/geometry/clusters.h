// Embree's surface area heuristic, as a way to gather boxes into a tree sixteen wide.
#pragma once

#include <functional>
#include <span>

#include "renderer/geometry/device.h"
#include "scene/base/geometry.h"

namespace frond {

struct ClusterMaker {
  std::function<void(std::span<const std::uint32_t>)> gather;  // makes a cluster of those boxes
  std::function<void(size_t)> join;  // makes one of the last so many that are not yet part of another
};

// Goes through the tree from the bottom up, in the same order whatever the threads.
void cluster(const Device& device, std::span<const Box> boxes, const ClusterMaker& make);

}  // namespace frond
