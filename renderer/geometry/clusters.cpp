#include "renderer/geometry/clusters.h"

#include "renderer/geometry/embree.h"
#include "scene/base/lanes.h"

namespace frond {

namespace {

// A node of Embree's builder, in its own memory.
struct BuildNode {
  size_t count = 0;
  bool is_block = false;
  std::array<const BuildNode*, kLanes> children;
  std::array<unsigned, kLanes> leaves;
};

BuildNode* new_build_node(RTCThreadLocalAllocator allocator, size_t count) {
  auto* built = new (rtcThreadLocalAlloc(allocator, sizeof(BuildNode), alignof(BuildNode))) BuildNode;
  built->count = count;
  return built;
}

const BuildNode* build_with_embree(RTCBVH bvh, std::vector<RTCBuildPrimitive>& boxes) {
  RTCBuildArguments arguments = rtcDefaultBuildArguments();
  arguments.maxBranchingFactor = arguments.sahBlockSize = arguments.minLeafSize = arguments.maxLeafSize =
      kLanes;
  arguments.maxDepth = 32;
  arguments.bvh = bvh;
  arguments.primitives = boxes.data();
  arguments.primitiveCount = arguments.primitiveArrayCapacity = boxes.size();
  arguments.createNode = [](RTCThreadLocalAllocator allocator, unsigned count, void*) -> void* {
    return new_build_node(allocator, count);
  };
  arguments.setNodeChildren = [](void* node, void** children, unsigned count, void*) {
    for (size_t i = 0; i < count; ++i)
      static_cast<BuildNode*>(node)->children[i] = static_cast<BuildNode*>(children[i]);
  };
  arguments.setNodeBounds = [](void*, const RTCBounds**, unsigned, void*) {};
  arguments.createLeaf = [](RTCThreadLocalAllocator allocator, const RTCBuildPrimitive* leaves, size_t count,
                            void*) -> void* {
    BuildNode* built = new_build_node(allocator, count);
    built->is_block = true;
    for (size_t i = 0; i < count; ++i) built->leaves[i] = leaves[i].primID;
    // Threads may have delivered them in any order, and the order settles ties between leaves.
    std::sort(built->leaves.data(), built->leaves.data() + count);
    return built;
  };
  return static_cast<const BuildNode*>(rtcBuildBVH(&arguments));
}

void make_cluster(const BuildNode& built, const ClusterMaker& make) {
  if (built.is_block) return make.gather({built.leaves.data(), built.count});
  for (size_t i = 0; i < built.count; ++i) make_cluster(*built.children[i], make);
  make.join(built.count);
}

}  // namespace

void cluster(const Device& device, std::span<const Box> boxes, const ClusterMaker& make) {
  std::vector<RTCBuildPrimitive> primitives;
  primitives.reserve(boxes.size());
  for (const Box& box : boxes) {
    const Vec3f low(box.min), high(box.max);
    primitives.push_back(
        {low.x, low.y, low.z, 0, high.x, high.y, high.z, static_cast<unsigned>(primitives.size())});
  }
  const std::unique_ptr<RTCBVHTy, void (*)(RTCBVH)> builder(rtcNewBVH(device.get()), rtcReleaseBVH);
  const BuildNode* root = build_with_embree(builder.get(), primitives);
  check_device(device.get());
  make_cluster(*root, make);
}

}  // namespace frond
