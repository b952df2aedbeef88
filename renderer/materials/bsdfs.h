// A BSDF in every lane.
#pragma once

#include "renderer/materials/layered.h"

namespace frond {

struct Bsdfs {
  Lanes<const BsdfParams*> params;
  Lanes3<float> color;
  Lanes3<float> normal;
  Lanes3<float> outgoing;
  Lanes<float> eta;

  // Set by prepare. The other lanes are taken to be Lambertian.
  LaneMask layered = 0;
  LaneMask dielectric = 0;
  std::array<Lanes<float>, 7> layers;

  Bsdf operator[](size_t lane) const {
    return {params[lane], color.get(lane), normal.get(lane), outgoing.get(lane), eta[lane]};
  }
};

// Must be called before `evaluate` and `sample`.
void prepare(Bsdfs& bsdfs, LaneMask layered, LaneMask dielectric);

struct BsdfEvals {
  Lanes3<float> value;
  Lanes<float> pdf;

  void set(size_t lane, const BsdfEval& found) {
    value.set(lane, found.value);
    pdf[lane] = found.pdf;
  }
};

// Only the `wanted` lanes are sure to be right.
BsdfEvals evaluate(const Bsdfs& bsdfs, const Lanes3<float>& incoming, LaneMask wanted, LaneMask glints);

struct BsdfSamples {
  Lanes3<float> direction;
  Lanes3<float> weight;
  Lanes<float> pdf;
  LaneMask transmitted = 0;

  // Leaves `transmitted` alone.
  void set(size_t lane, const BsdfSample& next) {
    direction.set(lane, next.direction);
    weight.set(lane, next.weight);
    pdf[lane] = next.pdf;
  }
};

BsdfSamples sample(const Bsdfs& bsdfs, const UnitPoints& points, const Lanes<float>& choices);

}  // namespace frond
