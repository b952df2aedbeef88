// A latitude-longitude image as a source of light. Its middle column lies towards -z.
#pragma once

#include <memory>

#include "renderer/sampling/sampler.h"
#include "scene/base/raster.h"

namespace frond {

class EnvironmentMap {
 public:
  EnvironmentMap(std::shared_ptr<const Raster> image, double rotate_degrees, double intensity);

  Color radiance(const Vec3f& direction) const;

  // Picks directions in proportion to their brightness.
  Vec3f sample(const Vec2f& point) const;
  float pdf(const Vec3f& direction) const;

 private:
  Vec2 place_of(const Vec3f& direction) const;  // in pixels

  std::shared_ptr<const Raster> image_;
  double turn_;  // as a share of a full one
  float intensity_;
  std::vector<float> in_row_;     // cumulative weights along each row, from 0: width + 1 to a row
  std::vector<float> over_rows_;  // the same for the rows' totals
};

}  // namespace frond
