// Picks one of many lights by what it may bring, weighing sixteen branches of their ball tree at a time.
#pragma once

#include "renderer/lights/light.h"

namespace frond {

struct LightTree {
  struct Node {
    Lanes3<float> center{};
    Lanes<float> radius{};
    Lanes<float> power{};  // zero in an unused slot
    Lanes3<float> attenuation{};
    Lanes<std::int32_t> children{};  // an index into `nodes`, or the complement of a light's
  };
  std::vector<Node> nodes;  // the root first
  Ball frame;               // is the unit ball to the nodes, which keeps them within the range of floats
};

LightTree light_tree_of(const BallTree& balls, std::span<const LightBounds> lights);

struct LightChoice {
  size_t light;
  float chance;  // zero if no light can reach the receiver
};

// Leaves `number` uniform.
LightChoice pick_light(const LightTree& tree, const Receiver& receiver, float& number);

}  // namespace frond
