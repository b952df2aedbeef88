#include "scene/fractal/escape/escape.h"

#include "scene/fractal/escape/extent.h"
#include "scene/fractal/fractal.h"

namespace frond {

namespace {

// The true distance is seldom more than eight times the estimate, so this keeps the surface within a pixel.
constexpr double kToleranceInPixels = 0.125;

// Bronze hollows, gold and ivory slopes, and blue tips.
std::vector<Color> orbit_palette() {
  return gradient_through(std::array<Color, 5>{{{0.30f, 0.04f, 0.02f},
                                                {0.72f, 0.22f, 0.03f},
                                                {0.85f, 0.58f, 0.18f},
                                                {0.78f, 0.74f, 0.6f},
                                                {0.05f, 0.27f, 0.4f}}},
                          kOrbitShades);
}

// Two standard deviations to each side of the mean.
Vec2 usual_traps(std::span<const EscapePoint> points) {
  double sum = 0, squares = 0;
  for (const EscapePoint& point : points) {
    sum += point.trap;
    squares += point.trap * point.trap;
  }
  const auto count = static_cast<double>(points.size());
  const double mean = sum / count, spread = std::sqrt(std::max(squares / count - mean * mean, 0.0));
  // Where all is at one value, as on a ball, rounding must not pick the colours.
  return Vec2(mean) + Vec2(-2, 2) * std::max({spread, 0.02 * mean, 1e-30});
}

Tolerance tolerance_for(const Survey& survey, const LodRequirements& lod) {
  constexpr double kMostGain = 8;
  const View& view = lod.view;
  const Affine& transform = survey.spec.transform;
  // A shadow or a reflection may show it larger than the camera does.
  const double gain = std::clamp(
      resolution_over(view, survey.hull).finest / resolution_over(lod, survey.hull).finest, 1.0, kMostGain);
  const double per_pixel = kToleranceInPixels * survey.spec.detail / gain / survey.scale();
  if (!view.perspective) return {per_pixel * least_pixel(view, 0)};
  const double far = 1e6 * view.near;
  return {per_pixel * least_pixel(view, 0), kInfinity,
          per_pixel * least_pixel(view, far) / far * svd(transform.linear).values.z,
          inverse(transform)(view.eye)};
}

}  // namespace

MaterialId ColoredSolid::material_at(double trap) const {
  const double share = std::abs(std::remainder((trap - traps.x) / (traps.y - traps.x), 2));
  const auto last = static_cast<double>(materials.size() - 1);
  return materials[share <= 1 ? static_cast<size_t>(std::lround(share * last)) : 0];
}

Traits traits_of(const EscapeSet& /*set*/) {
  return {.noun = "an escape-time solid", .has_orbits = true, .palette = orbit_palette()};
}

Attractor analyse(const EscapeSet& set) {
  const Box bounds = bounds_of(set.rule);
  const std::vector<EscapePoint> points = surface_points(set.rule, bounds, 10'000);
  if (points.empty())
    throw InputError("the set is empty, or a dust too thin to see; lower `iterations`, or raise `bailout`");
  std::vector<Vec3> positions(points.size());
  std::ranges::transform(points, positions.begin(), &EscapePoint::position);
  Attractor attractor = analyse(PlainShape());
  attractor.hulls = {hull_of(positions)};
  attractor.sampled = true;
  attractor.extent = std::make_shared<const EscapeExtent>(EscapeExtent{bounds, usual_traps(points)});
  return attractor;
}

LeafSource source_of(const EscapeSet& /*set*/, const GeometrySpec& /*spec*/, Method /*method*/) {
  return {"one solid by distance estimation", {"detail"}};
}

std::optional<double> dimension_of(const EscapeSet& /*set*/, const Attractor& /*attractor*/) {
  return std::nullopt;
}

std::vector<Point> sample_points(const EscapeSet& set, const Attractor& attractor, size_t count,
                                 std::uint32_t /*addresses*/) {
  std::vector<Point> points;
  for (const EscapePoint& point : surface_points(set.rule, attractor.extent->bounds, count))
    points.push_back({point.position});
  return points;
}

ColoredSolid solid_for(const Survey& survey, const LodRequirements& lod) {
  const auto& [bounds, traps] = *survey.attractor->extent;
  const double runs = std::max(survey.coloring->length, 1);
  ColoredSolid solid{
      escape_solid(std::get<EscapeSet>(*survey.fractal).rule, bounds, tolerance_for(survey, lod)),
      {traps.x, std::lerp(traps.x, traps.y, 1 / runs)}};
  for (std::uint32_t shade = 0; shade < survey.addresses(); ++shade)
    solid.materials.push_back(survey.material_at(shade));
  return solid;
}

}  // namespace frond
