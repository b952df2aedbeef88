// What a light is asked, and what it answers.
#pragma once

#include "scene/base/lanes.h"

namespace frond {

struct Receiver {
  Vec3 position;
  Vec3 normal{0};  // zero: it takes light from all sides
};

struct Receivers {
  Lanes3<double> position;
  Lanes3<float> normal;

  Receiver operator[](size_t lane) const { return {position.get(lane), Vec3(normal.get(lane))}; }
};

struct LightSample {
  Vec3 direction{0};
  double distance = 0;
  Color weight{0};  // radiance over pdf; black if there is no sample
  float pdf = 0;    // for weighing against other techniques; kDeltaPdf for a light of no size
};

struct LightSamples {
  Lanes3<double> direction;
  Lanes<double> distance;
  Lanes3<float> weight;
  Lanes<float> pdf;

  void set(size_t lane, const LightSample& sample) {
    direction.set(lane, sample.direction);
    distance[lane] = sample.distance;
    weight.set(lane, sample.weight);
    pdf[lane] = sample.pdf;
  }
};

// A light, or several, as the choice among them sees it.
struct LightBounds {
  Ball ball;
  double power = 0;  // in luminance
  Vec3 attenuation{0, 0, 1};
};

}  // namespace frond
