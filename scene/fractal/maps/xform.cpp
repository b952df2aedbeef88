#include "scene/fractal/maps/xform.h"

#include "scene/base/cpu.h"

namespace frond {

namespace {

FROND_ALSO_FOR_AVX2 void map_columns(const Affine& given, const double* __restrict x,
                                     const double* __restrict y, const double* __restrict z, size_t steps,
                                     double* __restrict to_x, double* __restrict to_y,
                                     double* __restrict to_z) {
  const Affine map = given;  // NOLINT(performance-unnecessary-copy-initialization): rules out aliasing
  for (size_t i = 0; i < steps * kRunStep; ++i) {
    const Vec3 image = map({x[i], y[i], z[i]});
    to_x[i] = image.x;
    to_y[i] = image.y;
    to_z[i] = image.z;
  }
}

void add_variation(const Variation& variation, bool carries_z, VariationRun& run, size_t count,
                   Random& random) {
  for (size_t die = 0; die < variation.kind->dice; ++die) {
    for (size_t i = 0; i < count; i += 2) {
      const std::uint64_t bits = random.bits();
      run.dice[die][i] = static_cast<std::uint32_t>(bits) * 0x1p-32;
      run.dice[die][i + 1] = static_cast<std::uint32_t>(bits >> 32) * 0x1p-32;
    }
  }
  variation.kind->add(run, count / kRunStep, variation.weight, variation.parameters);
  // A flat variation that moves the point, before or after the sum, leaves its z as it is.
  const bool is_summed = variation.pass == VariationPass::kSum;
  if (!variation.kind->is_flat || variation.is_offset || (is_summed && !carries_z)) return;
  const double weight = is_summed ? variation.weight : 1;
  for (size_t i = 0; i < count; ++i) run.sum_z[i] += weight * run.z[i];
}

void apply_to_run(const Xform& xform, PointColumns points, size_t count, Random& random,
                  PointColumns images) {
  VariationRun run;  // left unset, since little of it may be used
  const PointColumns given{run.x.data(), run.y.data(), run.z.data()};
  const PointColumns sums{run.sum_x.data(), run.sum_y.data(), run.sum_z.data()};
  const auto copy = [count](PointColumns from, PointColumns to) {
    std::copy_n(from.x, count, to.x);
    std::copy_n(from.y, count, to.y);
    std::copy_n(from.z, count, to.z);
  };
  const auto map = [count](const Affine& by, PointColumns from, PointColumns to) {
    map_columns(by, from.x, from.y, from.z, count / kRunStep, to.x, to.y, to.z);
  };
  const auto clear_sums = [&] {
    for (double* column : {sums.x, sums.y, sums.z}) std::fill_n(column, count, 0.0);
  };
  const auto move_by = [&](const Variation& variation) {
    variation.is_offset ? copy(given, sums) : clear_sums();
    add_variation(variation, xform.carries_z, run, count, random);
  };

  map(xform.pre, points, given);
  auto next = xform.variations.begin();
  const auto is_in = [&](VariationPass pass) { return next != xform.variations.end() && next->pass == pass; };
  for (; is_in(VariationPass::kPre); ++next) {
    move_by(*next);
    copy(sums, given);
  }
  clear_sums();
  for (; is_in(VariationPass::kSum); ++next) add_variation(*next, xform.carries_z, run, count, random);
  for (; is_in(VariationPass::kPost); ++next) {
    copy(sums, given);
    move_by(*next);
  }
  xform.post == Affine() ? copy(sums, images) : map(xform.post, sums, images);
}

}  // namespace

void set_variations(Xform& xform, std::vector<Variation> variations) {
  std::erase_if(variations, [](const Variation& one) { return one.weight == 0; });
  // Within a pass they keep the order of the tables, since that of a file's attributes means nothing.
  std::ranges::stable_sort(variations, {}, [](const Variation& one) {
    const auto flam3 = flam3_variations();
    const bool is_flam3 =
        std::ranges::any_of(flam3, [&](const VariationKind& kind) { return &kind == one.kind; });
    return std::tuple(one.pass, !one.is_offset, !is_flam3, one.kind);
  });
  const Affine& pre = xform.pre;
  for (Variation& one : variations) {
    const std::string_view name = one.kind->name;
    if (name == "waves" || name == "popcorn" || name == "rings" || name == "fan")
      one.parameters = {pre.offset.x, pre.offset.y, pre.linear[0][1], pre.linear[1][1]};
    // In Apophysis the weight of these two scales their coefficients, and not their result.
    if (one.pass == VariationPass::kPost && (name == "curl" || name == "curl3D")) {
      for (double& parameter : one.parameters) parameter *= one.weight;
      one.weight = 1;
    }
  }
  xform.variations = std::move(variations);
}

void apply_xform(const Xform& xform, PointColumns points, size_t count, Random& random, PointColumns images) {
  for (size_t first = 0; first < count; first += kLongestRun)
    apply_to_run(xform, points + first, std::min(kLongestRun, count - first), random, images + first);
}

Vec3 apply_xform(const Xform& xform, const Vec3& point, Random& random) {
  std::array<double, kRunStep> x{}, y{}, z{};
  x.fill(point.x);
  y.fill(point.y);
  z.fill(point.z);
  const PointColumns columns{x.data(), y.data(), z.data()};
  apply_to_run(xform, columns, kRunStep, random, columns);
  return {x[0], y[0], z[0]};
}

}  // namespace frond
