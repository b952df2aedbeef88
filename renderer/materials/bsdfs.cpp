#include "renderer/materials/bsdfs.h"

#include "renderer/materials/dielectric.h"

namespace frond {

namespace {

// For the lobes that read neither `params` nor `eta`.
Bsdf opaque_at(const Bsdfs& bsdfs, size_t lane) {
  return {nullptr, bsdfs.color.get(lane), bsdfs.normal.get(lane), bsdfs.outgoing.get(lane)};
}

Layers layers_at(const Bsdfs& bsdfs, size_t lane) {
  const auto& rows = bsdfs.layers;
  return {rows[0][lane], rows[1][lane], rows[2][lane], rows[3][lane],
          rows[4][lane], rows[5][lane], rows[6][lane]};
}

FROND_WIDE void evaluate_opaque(const Bsdfs& bsdfs, const Lanes3<float>& incoming, LaneMask layered,
                                LaneMask glints, BsdfEvals& found) {
  for_all_lanes(
      [&](size_t lane) { found.set(lane, evaluate_lambertian(opaque_at(bsdfs, lane), incoming.get(lane))); });
  if (layered == 0) return;
  for_all_lanes([&](size_t lane) {
    const BsdfEval own = evaluate_layers(opaque_at(bsdfs, lane), layers_at(bsdfs, lane), incoming.get(lane),
                                         has_lane(glints, lane));
    const bool taken = has_lane(layered, lane);
    found.set(lane,
              {select(taken, own.value, found.value.get(lane)), select(taken, own.pdf, found.pdf[lane])});
  });
}

FROND_WIDE void sample_opaque(const Bsdfs& bsdfs, const UnitPoints& points, BsdfSamples& next) {
  for_all_lanes(
      [&](size_t lane) { next.set(lane, sample_lambertian(opaque_at(bsdfs, lane), points[lane])); });
  const LaneMask layered = bsdfs.layered;
  if (layered == 0) return;
  next.transmitted =
      layered & lanes_where([&](size_t lane) {
        const BsdfSample own = sample_layers(opaque_at(bsdfs, lane), layers_at(bsdfs, lane), points[lane]);
        const bool taken = has_lane(layered, lane);
        next.set(lane,
                 {select(taken, own.direction, next.direction.get(lane)),
                  select(taken, own.weight, next.weight.get(lane)), select(taken, own.pdf, next.pdf[lane])});
        return own.transmitted;
      });
}

}  // namespace

void prepare(Bsdfs& bsdfs, LaneMask layered, LaneMask dielectric) {
  bsdfs.layered = layered;
  bsdfs.dielectric = dielectric;
  for (const size_t lane : EachLane{layered}) {
    const auto numbers = std::bit_cast<std::array<float, 7>>(layers_of(bsdfs[lane]));
    for (size_t row = 0; row < numbers.size(); ++row) bsdfs.layers[row][lane] = numbers[row];
  }
}

BsdfEvals evaluate(const Bsdfs& bsdfs, const Lanes3<float>& incoming, LaneMask wanted, LaneMask glints) {
  BsdfEvals found;
  evaluate_opaque(bsdfs, incoming, bsdfs.layered & wanted, glints, found);
  for (const size_t lane : EachLane{bsdfs.dielectric & wanted})
    found.set(lane, evaluate(bsdfs[lane], incoming.get(lane), has_lane(glints, lane)));
  return found;
}

BsdfSamples sample(const Bsdfs& bsdfs, const UnitPoints& points, const Lanes<float>& choices) {
  BsdfSamples next;
  sample_opaque(bsdfs, points, next);
  for (const size_t lane : EachLane{bsdfs.dielectric}) {
    const BsdfSample own = sample_dielectric(bsdfs[lane], points[lane], choices[lane]);
    next.set(lane, own);
    next.transmitted |= LaneMask{own.transmitted} << lane;
  }
  return next;
}

}  // namespace frond
