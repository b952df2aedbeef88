#include "scene/fractal/marching/march.h"

#include <Imath/ImathBoxAlgo.h>

namespace frond {

namespace {

// A ray that has skimmed the surface for so many steps is taken to have hit it.
constexpr int kMostMarchSteps = 10'000;

double exit_from(const Box& box, const Ray& ray) {
  double exit = kInfinity;
  for (int axis = 0; axis < 3; ++axis) {
    const double pace = ray.direction[axis];
    if (pace != 0) exit = std::min(exit, ((pace > 0 ? box.max : box.min)[axis] - ray.origin[axis]) / pace);
  }
  return exit;
}

template <class T>
struct MarchRow {
  Lanes3<T> origin{}, direction{};
  Lanes<T> limit{};
  Lanes<T> at{};         // where the next estimate is made
  Lanes<T> outside{};    // the farthest that the ray is known to be clear
  Lanes<T> clearance{};  // the estimate there; zero before the first
  Lanes<T> safe{};       // the step that it allows
  Lanes<T> inside{};     // the nearest that it is known to be deep in the solid
  Lanes<T> steps{};
  std::array<MarchedRay*, kLanes> rays{};
  LaneMask busy = 0;

  void begin(size_t lane, MarchedRay& marched, const Box& bounds) {
    origin.set(lane, Imath::Vec3<T>(marched.ray.origin));
    direction.set(lane, Imath::Vec3<T>(marched.ray.direction));
    limit[lane] = static_cast<T>(std::min(marched.limit, exit_from(bounds, marched.ray)));
    at[lane] = outside[lane] = clearance[lane] = steps[lane] = 0;
    safe[lane] = static_cast<T>(max_component(bounds.size()) / 16);
    inside[lane] = std::numeric_limits<T>::max();
    rays[lane] = &marched;
    busy |= lane_bit(lane);
  }

  void take_over(size_t lane, MarchRow& from, size_t from_lane) {
    origin.set(lane, from.origin.get(from_lane));
    direction.set(lane, from.direction.get(from_lane));
    for (auto field : {&MarchRow::limit, &MarchRow::at, &MarchRow::outside, &MarchRow::clearance,
                       &MarchRow::safe, &MarchRow::inside, &MarchRow::steps})
      (this->*field)[lane] = (from.*field)[from_lane];
    rays[lane] = from.rays[from_lane];
    busy |= lane_bit(lane);
    from.busy &= ~lane_bit(from_lane);
  }
};

template <class T>
void place_points(const Tolerance& tolerance, const MarchRow<T>& row, Estimates<T>& estimates) {
  const Imath::Vec3<T> eye(tolerance.eye);
  const auto slope = static_cast<T>(tolerance.slope), least = static_cast<T>(tolerance.least),
             most = static_cast<T>(tolerance.most);
  for_all_lanes([&, busy = row.busy](size_t lane) {
    const Imath::Vec3<T> point = row.origin.get(lane) + row.direction.get(lane) * row.at[lane];
    estimates.point.set(lane, point);
    // An idle lane must not keep its row iterating.
    estimates.tolerance[lane] =
        select(has_lane(busy, lane), max_of(min_of(slope * std::sqrt((point - eye).length2()), most), least),
               std::numeric_limits<T>::max());
  });
}

// Takes each ray one step on, and ends those that have hit or missed. A step goes as far past the safe one as
// the estimate's slope suggests, and is taken back unless the balls about its ends overlap (Balint and
// Valasek, "Accelerating Sphere Tracing").
template <class T>
void advance_rays(const Estimates<T>& estimates, MarchRow<T>& row) {
  constexpr T kNever = std::numeric_limits<T>::max();
  // An estimate is mostly about half of the true distance, so balls that nearly overlap will do.
  constexpr T kSlack = 1.25f, kSteepestRise = 0.4f;
  Lanes<T> hit_at;
  const LaneMask ended =
      row.busy & lanes_where([&](size_t lane) {
        const T at = row.at[lane], tolerance = estimates.tolerance[lane], gone = at - row.outside[lane];
        const T found = max_of(estimates.distance[lane], T{0}), before = row.clearance[lane];
        // An estimate can be too large. A ray that lands deep in the solid goes back by halves.
        const bool is_deep = 4 * found < tolerance;
        const bool goes_on =
            all_hold(!is_deep, gone <= max_of(before + found - tolerance, row.safe[lane]) * kSlack);
        const T inside = select(is_deep, at, row.inside[lane]),
                outside = select(goes_on, at, row.outside[lane]);
        // One that starts within the tolerance is free to climb out.
        const bool has_entered = all_hold(goes_on, found < tolerance, found < before);
        const bool has_hit =
            !all_hold(!has_entered, 4 * (inside - outside) >= tolerance, row.steps[lane] < kMostMarchSteps);
        // Without this, the depth of a hit would show how many steps led to it.
        const T share = max_of(before - tolerance, T{0}) / max_of(before - found, tolerance / 1024);
        hit_at[lane] =
            select(has_hit, max_of(row.outside[lane] + gone * min_of(share, T{1}), tolerance / 64), kNever);

        // Near a point where the stretch vanishes, the estimate has no bound.
        const T safe =
            select(goes_on, max_of(min_of(found - tolerance / 2, 4 * row.safe[lane]), tolerance / 2),
                   row.safe[lane]);
        const T rise = max_of(min_of(found - before, gone * kSteepestRise), -gone);
        const T extra = select(all_hold(goes_on, gone > 0), (gone + rise) / (gone - rise), T{0});
        row.at[lane] = min_of(outside + safe * (1 + extra), (outside + inside) / 2);
        row.clearance[lane] = select(goes_on, found, before);
        row.outside[lane] = outside;
        row.inside[lane] = inside;
        row.safe[lane] = safe;
        row.steps[lane] += 1;
        return !all_hold(!has_hit, min_of(outside + safe, row.at[lane]) - tolerance < row.limit[lane]);
      });
  for (const size_t lane : EachLane{ended}) {
    if (hit_at[lane] < row.limit[lane]) row.rays[lane]->distance = hit_at[lane];
  }
  row.busy &= ~ended;
}

template <class T>
void march_rays(const EscapeSolid& solid, std::span<MarchedRay> rays) {
  std::array<MarchRow<T>, kOrbitRows> rows;
  std::array<Estimates<T>, kOrbitRows> estimates;
  size_t count = std::min(kOrbitRows, (rays.size() + kLanes - 1) / kLanes);
  for (auto next = rays.begin();;) {
    // An idle lane takes a new ray, or when there are none, one from the last row.
    for (size_t i = 0; i < count; ++i) {
      for (const size_t lane : EachLane{first_lanes(kLanes) & ~rows[i].busy}) {
        if (next != rays.end()) {
          rows[i].begin(lane, *next++, solid.bounds);
        } else if (MarchRow<T>& last = rows[count - 1]; i + 1 < count && last.busy != 0) {
          rows[i].take_over(lane, last, *EachLane{last.busy});
        }
      }
    }
    while (count > 0 && rows[count - 1].busy == 0) --count;
    if (count == 0) return;
    for (size_t i = 0; i < count; ++i) place_points(solid.tolerance, rows[i], estimates[i]);
    estimate_distances(solid.estimator, std::span(estimates).first(count));
    for (size_t i = 0; i < count; ++i) advance_rays(estimates[i], rows[i]);
  }
}

FROND_WIDE void march_in_floats(const EscapeSolid& solid, std::span<MarchedRay> rays) {
  march_rays<float>(solid, rays);
}

FROND_WIDE void march_in_doubles(const EscapeSolid& solid, std::span<MarchedRay> rays) {
  march_rays<double>(solid, rays);
}

// The points are `point_of(lane)`, for the first `count` lanes. The rest repeat the last.
template <class T, class PointOf>
Estimates<T> estimates_at(const Estimator& estimator, const Tolerance& tolerance, size_t count,
                          PointOf point_of) {
  Estimates<T> row;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    const Vec3 point = point_of(std::min(lane, count - 1));
    row.point.set(lane, Imath::Vec3<T>(point));
    row.tolerance[lane] = static_cast<T>(tolerance.at(point));
  }
  estimate_distances(estimator, {&row, 1});
  return row;
}

// The normal is the slope of the potential across a small tetrahedron. All four corners take the same number
// of rounds, so no seam shows where that number changes.
template <class T>
void describe_row(const EscapeSolid& solid, std::span<EscapePoint> points) {
  constexpr std::array<Vec3, 4> kCorners{{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}}};
  const Estimates<T> middle = estimates_at<T>(solid.for_normals, solid.tolerance, points.size(),
                                              [&](size_t lane) { return points[lane].position; });
  std::array<Estimates<T>, kCorners.size()> corners;
  for (size_t i = 0; i < corners.size(); ++i) {
    corners[i] = middle;
    for_all_lanes([&, step = Imath::Vec3<T>(kCorners[i] / 4)](size_t lane) {
      corners[i].point.set(lane, middle.point.get(lane) + step * middle.tolerance[lane]);
    });
  }
  find_potentials(solid.for_normals, corners);
  for (size_t lane = 0; lane < points.size(); ++lane) {
    Vec3 slope(0);
    for (size_t i = 0; i < corners.size(); ++i) slope += kCorners[i] * corners[i].distance[lane];
    points[lane].normal = std::isnormal(slope.length2()) ? unit(slope) : Vec3(0);
    points[lane].trap = middle.trap[lane];
  }
}

// The estimate says little of the depth inside, so this looks at evenly spaced points, a row at a time, and
// then more closely between the last that is in and the first that is out.
template <class T>
std::optional<double> find_way_out(const EscapeSolid& solid, const Ray& ray, double limit) {
  const double size = max_component(solid.bounds.size());
  double from = 0, spacing = solid.tolerance.at(ray.origin);
  for (int step = 0; step < kMostMarchSteps && from <= limit; ++step) {
    const auto place = [&](size_t lane) { return from + spacing * static_cast<double>(lane); };
    const Estimates<T> row = estimates_at<T>(solid.estimator, solid.tolerance, kLanes,
                                             [&](size_t lane) { return ray.at(place(lane)); });
    const LaneMask out = lanes_where([&](size_t lane) { return row.distance[lane] > row.tolerance[lane]; });
    const size_t first = out == 0 ? kLanes : *EachLane{out};
    if (first == 0) return step == 0 ? std::nullopt : std::optional(from);
    const double tolerance = row.tolerance[first - 1];
    if (out != 0 && 8 * spacing < tolerance) return std::min(place(first), limit);
    from = place(first - 1);
    const double depth = -double{row.distance[first - 1]};
    spacing = out != 0 ? spacing / (kLanes - 2)
                       : std::max(std::min({depth / 64, 4 * spacing, size / 256}), 2 * tolerance);
  }
  return std::min(from, limit);
}

}  // namespace

EscapeSolid escape_solid(const EscapeRule& rule, const Box& bounds, Tolerance tolerance) {
  // As a share of the set's coordinates: the finest tolerance at which a double still gives a normal.
  constexpr double kFinestInDoubles = 2e-14;
  const double reach = std::max(max_component(absolute(bounds.min)), max_component(absolute(bounds.max)));
  const double size = max_component(bounds.size());
  const double corner = (tolerance.eye - bounds.center()).length() + bounds.size().length() / 2;
  // However far away it is, it keeps its shape.
  tolerance.most = std::max(std::min(tolerance.at(tolerance.eye + Vec3(corner, 0, 0)), size / 64),
                            kFinestInDoubles * reach);
  tolerance.least = std::clamp(tolerance.least, kFinestInDoubles * reach, tolerance.most);
  EscapeSolid solid{estimator_for(rule, tolerance.least / reach, EstimateUse::kBounds),
                    tolerance,
                    {bounds.min - Vec3(4 * tolerance.most), bounds.max + Vec3(4 * tolerance.most)}};
  double finest = tolerance.least;
  if (tolerance.slope > 0) {
    const Vec3 entry = Imath::clip(tolerance.eye, solid.bounds);
    const double clear =
        estimates_at<double>(solid.estimator, tolerance, 1, [&](size_t) { return entry; }).distance[0];
    const double nearest = std::hypot((tolerance.eye - entry).length(), std::max(clear, 0.0));
    finest = std::clamp(tolerance.slope * nearest, tolerance.least, tolerance.most);
  }
  solid.estimator = estimator_for(rule, finest / reach, EstimateUse::kMarching);
  solid.for_normals = estimator_for(rule, finest / reach, EstimateUse::kNormals);
  return solid;
}

void march(const EscapeSolid& solid, std::span<MarchedRay> rays) {
  solid.estimator.in_doubles ? march_in_doubles(solid, rays) : march_in_floats(solid, rays);
}

void describe(const EscapeSolid& solid, std::span<EscapePoint> points) {
  for (size_t first = 0; first < points.size(); first += kLanes) {
    const std::span<EscapePoint> row = points.subspan(first, std::min(kLanes, points.size() - first));
    solid.for_normals.in_doubles ? describe_row<double>(solid, row) : describe_row<float>(solid, row);
  }
}

std::optional<double> way_out(const EscapeSolid& solid, const Ray& ray, double limit) {
  if (!solid.bounds.intersects(ray.origin)) return std::nullopt;
  limit = std::min(limit, exit_from(solid.bounds, ray));
  return solid.estimator.in_doubles ? find_way_out<double>(solid, ray, limit)
                                    : find_way_out<float>(solid, ray, limit);
}

}  // namespace frond
