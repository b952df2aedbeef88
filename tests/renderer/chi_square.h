// Pearson's test of sampled directions against their pdf.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "renderer/sampling/sampler.h"
#include "scene/base/random.h"

namespace frond::test {

Vec2f random_square(Random& random);

// Counts over the sphere. The last bin takes the samples that have no direction.
using Histogram = std::vector<double>;
Histogram histogram_of(const std::function<std::optional<Vec3f>()>& draw);

// In standard deviations of the chi-square distribution.
double surprise(const Histogram& counts, const std::function<double(const Vec3f&)>& pdf);

}  // namespace frond::test
