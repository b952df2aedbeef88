#include "scene/ifs/julia.h"

#include <cmath>
#include <complex>
#include <optional>

#include "scene/ifs/cell_set.h"

namespace frond {
namespace {

// The point at `place`, if the set is estimated to lie within `reach` of it. Its orbit spells its address.
std::optional<Point> point_near_set(const Code& code, const Vec3& place, double reach,
                                    std::uint32_t addresses) {
  constexpr int kMostSteps = 1000;
  const std::complex<double> c = std::get<JuliaRoot>(code.maps[0]).c;
  const double escaped = 1e4 * (1 + std::norm(c));
  Point point{place};
  double layer = 1;  // the thickness of the lifted layer that the letters so far have picked
  std::complex<double> z(place.x, place.y);
  std::complex<double> slope = 1;
  for (int step = 0; step < kMostSteps && std::norm(slope) > 1e-60; ++step) {
    if (std::norm(z) > escaped) {
      const double distance = std::abs(z) * std::log(std::abs(z)) / std::abs(slope);
      return distance < reach ? std::optional(point) : std::nullopt;
    }
    const std::uint32_t letter = z.real() < 0 ? 1 : 0;
    const Lift& lift = std::get<JuliaRoot>(code.maps[letter]).lift;
    addresses /= 2;
    point.address += letter * addresses;
    point.position.z += layer * lift.r;
    layer *= lift.q;
    slope *= 2.0 * z;
    z = z * z + c;
  }
  return std::nullopt;
}

}  // namespace

Code julia_code(std::complex<double> c) {
  return {.name = "julia", .maps = {JuliaRoot{c, 1}, JuliaRoot{c, -1}}, .planar = true};
}

bool is_julia(const Code& code) { return std::holds_alternative<JuliaRoot>(code.maps[0]); }

void fill_julia_gaps(const Code& code, double cell, std::uint32_t addresses, std::vector<Point>& points) {
  // Off the axes, where an orbit can stay in the set for ever and so give no distance.
  const Vec3 origin = Vec3(0.137, 0.271, 0) * cell;
  const auto center_of = [&](const Vec3& point) {
    const Vec3 index = (point - origin) / cell;
    return origin + Vec3(std::round(index.x), std::round(index.y), 0) * cell;
  };
  CellSet tried(cell, origin);
  for (const Point& point : points) tried.insert(center_of(point.position));
  for (size_t next = 0; next < points.size(); ++next) {
    const Vec3 center = center_of(points[next].position);
    for (int i = 0; i < 9; ++i) {
      const Vec3 place = center + Vec3(Imath::V3i(i % 3 - 1, i / 3 - 1, 0)) * cell;
      if (!tried.insert(place)) continue;
      if (const auto found = point_near_set(code, place, 0.6 * cell, addresses)) points.push_back(*found);
    }
  }
}

}  // namespace frond
