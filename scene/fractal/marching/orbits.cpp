#include "scene/fractal/marching/orbits.h"

#include "scene/fractal/maps/vector_math.h"

namespace frond {

namespace {

template <class T>
struct OrbitRow {
  Estimates<T>* estimates;
  Lanes3<T> p;
  Lanes<T> stretch;  // about how many times farther p moves than the point that it began at
  Lanes<T> going;    // 1 or 0

  void begin(Estimates<T>& own) {
    estimates = &own;
    p = own.point;
    for_all_lanes([&](size_t lane) { stretch[lane] = going[lane] = 1; });
  }
};

template <class T>
constexpr T kTiny = static_cast<T>(1e-18);

// The angles of a point as two complex numbers: y + i hypot(x, z), and x + iz scaled to length 1. A whole
// power of them needs no trigonometry.
template <class T>
struct Triplex {
  Lanes<T> y, across, x, z;

  void multiply(const Triplex& by) {
    for_all_lanes([&](size_t lane) {
      const T new_y = y[lane] * by.y[lane] - across[lane] * by.across[lane];
      const T new_x = x[lane] * by.x[lane] - z[lane] * by.z[lane];
      across[lane] = y[lane] * by.across[lane] + across[lane] * by.y[lane];
      z[lane] = x[lane] * by.z[lane] + z[lane] * by.x[lane];
      y[lane] = new_y;
      x[lane] = new_x;
    });
  }
};

template <class T>
void raise_to_whole(unsigned exponent, OrbitRow<T>& row) {
  Triplex<T> base;
  for_all_lanes([&](size_t lane) {
    const T x = row.p[0][lane] + kTiny<T>, z = row.p[2][lane];
    base.y[lane] = row.p[1][lane];
    base.across[lane] = std::sqrt(x * x + z * z);
    const T per_across = 1 / (base.across[lane] + kTiny<T> * kTiny<T>);
    base.x[lane] = x * per_across;
    base.z[lane] = z * per_across;
  });
  Triplex<T> power = base;
  for (unsigned bit = std::bit_floor(exponent) / 2; bit > 0; bit /= 2) {
    power.multiply(power);
    if ((exponent & bit) != 0) power.multiply(base);
  }
  for_all_lanes([&](size_t lane) {
    const T y = power.y[lane], across = power.across[lane];
    const T before = base.y[lane] * base.y[lane] + base.across[lane] * base.across[lane];
    row.stretch[lane] *=
        static_cast<T>(exponent) * std::sqrt((y * y + across * across) / (before + kTiny<T> * kTiny<T>));
    row.p.set(lane, {across * power.x[lane], y, across * power.z[lane]});
  });
}

// The quick functions have too few digits for the zooms that need doubles.
template <class T>
void raise_to_any(double exponent, OrbitRow<T>& row) {
  constexpr bool kQuick = std::is_same_v<T, float>;
  const auto angle = [&](double y, double x) { return exponent * (kQuick ? fast::atan2(y, x) : std::atan2(y, x)); };
  const auto sin = [](double a) { return kQuick ? fast::sin(a) : std::sin(a); };
  const auto cos = [](double a) { return kQuick ? fast::cos(a) : std::cos(a); };
  for_all_lanes([&](size_t lane) {
    const Vec3 p(row.p.get(lane));
    const double theta = angle(std::sqrt(p.x * p.x + p.z * p.z), p.y), phi = angle(p.z, p.x);
    const double r = std::sqrt(p.length2());
    const double gain = kQuick ? fast::pow(r, exponent - 1) : std::pow(r, exponent - 1);
    row.stretch[lane] *= static_cast<T>(exponent * gain);
    row.p.set(lane, Imath::Vec3<T>(Vec3(sin(theta) * cos(phi), cos(theta), sin(theta) * sin(phi)) * (gain * r)));
  });
}

template <class T>
void take_step(const PowerStep& step, OrbitRow<T>& row) {
  const auto whole = static_cast<unsigned>(step.exponent);
  whole == step.exponent ? raise_to_whole(whole, row) : raise_to_any(step.exponent, row);
}

template <class T>
void take_step(const SquareStep& /*step*/, OrbitRow<T>& row) {
  for_all_lanes([&](size_t lane) {
    const Imath::Vec3<T> p = row.p.get(lane);
    row.stretch[lane] *= 2 * std::sqrt(p.length2());
    row.p.set(lane, {p.x * p.x - p.y * p.y - p.z * p.z, 2 * p.x * p.y, 2 * p.x * p.z});
  });
}

template <class T>
void take_step(const AddStep& /*step*/, OrbitRow<T>& row) {
  for_all_lanes([&, &first = row.estimates->point](size_t lane) {
    row.p.set(lane, row.p.get(lane) + first.get(lane));
    row.stretch[lane] += 1;
  });
}

template <class T>
void take_step(const BoxFold& step, OrbitRow<T>& row) {
  for_all_lanes([&, limit = static_cast<T>(step.limit)](size_t lane) {
    const auto folded = [&](T x) { return 2 * max_of(min_of(x, limit), -limit) - x; };
    row.p.set(lane, {folded(row.p[0][lane]), folded(row.p[1][lane]), folded(row.p[2][lane])});
  });
}

template <class T>
void take_step(const SphereFold& step, OrbitRow<T>& row) {
  const auto least = static_cast<T>(step.inner * step.inner), most = static_cast<T>(step.outer * step.outer);
  for_all_lanes([&](size_t lane) {
    const T gain = most / max_of(min_of(row.p.get(lane).length2(), most), least);
    row.p.set(lane, row.p.get(lane) * gain);
    row.stretch[lane] *= gain;
  });
}

template <class T>
void take_step(const MirrorFold& step, OrbitRow<T>& row) {
  for_all_lanes([&, normal = Imath::Vec3<T>(step.normal)](size_t lane) {
    row.p.set(lane, row.p.get(lane) - normal * (2 * min_of(row.p.get(lane).dot(normal), T{0})));
  });
}

template <class T>
void take_step(const AffineStep& step, OrbitRow<T>& row) {
  const Mat3& m = step.map.linear;
  const Imath::Vec3<T> x(column(m, 0)), y(column(m, 1)), z(column(m, 2)), offset(step.map.offset);
  for_all_lanes([&, stretch = static_cast<T>(step.stretch)](size_t lane) {
    row.p.set(lane, offset + x * row.p[0][lane] + y * row.p[1][lane] + z * row.p[2][lane]);
    row.stretch[lane] *= stretch;
  });
}

// Repeats the steps until `goes_on(row, round)` has said no for each row. A lane that has ended still takes
// them, and holds anything.
template <class T, class GoesOn>
void follow_orbits(const EscapeRule& rule, std::span<Estimates<T>> rows, GoesOn goes_on) {
  std::array<OrbitRow<T>, kOrbitRows> orbits;
  std::array<OrbitRow<T>*, kOrbitRows> going;
  size_t count = rows.size();
  for (size_t i = 0; i < count; ++i) (going[i] = &orbits[i])->begin(rows[i]);
  for (T round = 1; count > 0; ++round) {
    for (const EscapeStep& step : rule.steps) {
      std::visit(
          [&](const auto& kind) {
            for (size_t i = 0; i < count; ++i) take_step(kind, *going[i]);
          },
          step);
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; ++i) {
      going[kept] = going[i];
      kept += goes_on(*going[i], round) ? 1u : 0u;
    }
    count = kept;
  }
}

// A little under the logarithm: a float's bits rise by the same amount in each octave.
inline float rough_log(float x) {
  return static_cast<float>(std::bit_cast<std::int32_t>(x) - std::bit_cast<std::int32_t>(1.0f)) *
         (std::numbers::ln2_v<float> * 0x1p-23f);
}

// After each round, a point is at least (|p| - bailout) / stretch from those that pass that round's test. The
// set passes them all, so the largest of these holds. Under a power the stretch falls on the way in, and the
// bound is that of Hart, Sandin and Kauffman, "Ray Tracing Deterministic 3-D Fractals".
template <class T>
void estimate_rows(const Estimator& estimator, std::span<Estimates<T>> rows) {
  const bool has_power = estimator.degree > 1;
  const auto bailout = static_cast<T>(estimator.rule.bailout), far = static_cast<T>(estimator.far);
  for (Estimates<T>& row : rows) {
    for_all_lanes([&](size_t lane) {
      row.distance[lane] = std::numeric_limits<T>::lowest();
      row.round[lane] = 1;
      row.trap[lane] = std::sqrt(row.point.get(lane).length2());
    });
  }
  follow_orbits(estimator.rule, rows, [&](OrbitRow<T>& row, T round) {
    Estimates<T>& found = *row.estimates;
    // From far away the bound would pass the distance to the origin.
    const auto most_log = static_cast<T>(round == 1 ? estimator.degree : 1000);
    const T log_share = has_power ? 1 : 0, safety = has_power ? static_cast<T>(0.5) : 1;
    const LaneMask going = lanes_where([&, per_bailout = 1 / bailout](size_t lane) {
      const T r = std::sqrt(row.p.get(lane).length2());
      const T by_log = log_share * r * min_of(T{rough_log(static_cast<float>(r * per_bailout))}, most_log);
      const T excess = safety * select(r > bailout, max_of(r - bailout, by_log), r - bailout);
      const T distance =
          select(r < std::numeric_limits<T>::max(), excess / row.stretch[lane], 8 * found.tolerance[lane]);
      const bool was_going = row.going[lane] > 0, is_larger = all_hold(was_going, distance > found.distance[lane]);
      found.distance[lane] = select(is_larger, distance, found.distance[lane]);
      found.round[lane] = select(is_larger, round, found.round[lane]);
      found.trap[lane] = select(was_going, min_of(found.trap[lane], r), found.trap[lane]);
      const bool goes_on = all_hold(was_going, r < far, row.stretch[lane] * found.tolerance[lane] < 8 * max_of(r, bailout));
      row.going[lane] = select(goes_on, T{1}, T{0});
      return goes_on;
    });
    return going != 0 && round < static_cast<T>(estimator.rounds);
  });
}

template <class T>
void potentials_of_rows(const EscapeRule& rule, std::span<Estimates<T>> rows) {
  follow_orbits(rule, rows, [](OrbitRow<T>& row, T round) {
    Estimates<T>& found = *row.estimates;
    return 0 != lanes_where([&](size_t lane) {
      found.distance[lane] = select(round == found.round[lane], row.p.get(lane).length2(), found.distance[lane]);
      return round < found.round[lane];
    });
  });
  for (Estimates<T>& row : rows)
    for_all_lanes([&](size_t lane) { row.distance[lane] = static_cast<T>(fast::log(row.distance[lane]) / 2); });
}

}  // namespace

FROND_WIDE void estimate_distances(const Estimator& estimator, std::span<Estimates<float>> rows) {
  estimate_rows(estimator, rows);
}

FROND_WIDE void estimate_distances(const Estimator& estimator, std::span<Estimates<double>> rows) {
  estimate_rows(estimator, rows);
}

FROND_WIDE void find_potentials(const EscapeRule& rule, std::span<Estimates<float>> rows) {
  potentials_of_rows(rule, rows);
}

FROND_WIDE void find_potentials(const EscapeRule& rule, std::span<Estimates<double>> rows) {
  potentials_of_rows(rule, rows);
}

Estimator estimator_for(const EscapeRule& rule, double detail, bool needs_doubles) {
  // Enough for folds that stretch by a quarter in each round.
  const int rounds = rule.rounds.value_or(16 + static_cast<int>(3 * std::max(-std::log2(detail), 0.0)));
  const bool in_doubles = needs_doubles || 2 * rule.bailout > overflow_radius<float>(rule);
  const double degree = degree_of(rule);
  const double overflow = in_doubles ? overflow_radius<double>(rule) : overflow_radius<float>(rule);
  return {rule, rounds, degree, std::min((degree > 1 ? 16 : 4) * rule.bailout, overflow), in_doubles};
}

}  // namespace frond
