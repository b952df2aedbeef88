// Picks one of many lights by what it may bring, among sixteen branches of their ball tree at a time (after
// Conty Estevez and Kulla, "Importance Sampling of Many Lights with Adaptive Tree Splitting").
#pragma once

#include <functional>

#include "renderer/lights/ball_tree.h"
#include "renderer/lights/light_sample.h"
#include "scene/base/ray.h"

namespace frond {

struct LightTree {
  struct Node {
    Lanes3<float> center{};
    Lanes<float> radius{};
    Lanes<float> power{};  // zero in an unused slot
    Lanes3<float> attenuation{};
    Lanes<std::int32_t> children{};  // an index into `nodes`, or the complement of a tip of the ball tree
    Lanes<std::uint32_t> ends{};     // of their items, in the ball tree's order
    size_t count = 0;
  };
  BallTree balls;
  std::vector<Node> nodes;  // the root first
  Ball frame;               // is the unit ball to the nodes, which keeps them within the range of floats
};

// A tip holds `bucket` lights at most.
LightTree light_tree_of(size_t count, const std::function<LightBounds(size_t)>& bounds_of, size_t bucket = 1);

struct LightChoice {
  size_t tip;
  float chance;  // zero if no light can reach the receiver
};

// Picks among the lights that the cuts may keep. It rescales `number`, which can then serve another choice.
LightChoice pick_light(const LightTree& tree, const Receiver& receiver, std::span<const HalfSpace> cuts,
                       float& number);

// How often that picks the tip which holds the light at that place in the ball tree's order.
LightChoice chance_of_light(const LightTree& tree, const Receiver& receiver, std::span<const HalfSpace> cuts,
                            size_t place);

// For a receiver in every lane: the weights of the root's first child, its first two, and so on. They serve
// any number of picks.
using RootWeights = std::array<Lanes<float>, kLanes>;
void weigh_root(const LightTree& tree, const Receivers& receivers, RootWeights& weights);

struct LightChoices {
  Lanes<std::int32_t> tip;
  Lanes<float> chance;
};

// The same as pick_light, in those lanes.
LightChoices pick_lights(const LightTree& tree, const Receivers& receivers, const RootWeights& weights,
                         LaneMask lanes, Lanes<float>& numbers);

}  // namespace frond
