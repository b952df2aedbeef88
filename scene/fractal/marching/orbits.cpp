#include "scene/fractal/marching/orbits.h"

#include <utility>
#include "scene/fractal/maps/vector_math.h"

namespace frond {

namespace {

template <class T>
struct OrbitRow {
  Estimates<T>* estimates;
  Lanes3<T> p;
  Lanes<T> stretch;                    // about how many times farther p moves than the point that it began at
  Lanes<T> going;                      // 1 or 0
  Lanes<T> last_square, last_stretch;  // after the round before
  bool needs_all_digits;               // the quick sine and its kin have ten

  void begin(Estimates<T>& own) {
    estimates = &own;
    p = own.point;
    for_all_lanes([&](size_t lane) { stretch[lane] = going[lane] = 1; });
    last_square = last_stretch = {};
  }
};

template <class T>
constexpr T kTiny = static_cast<T>(1e-18);
template <class T>
constexpr T kAtRest = static_cast<T>(1e-4);
template <class T>
constexpr T kHuge = std::numeric_limits<T>::max();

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

template <bool kQuick, class T>
void raise_to_any(double exponent, OrbitRow<T>& row) {
  const auto angle = [&](double y, double x) {
    return exponent * (kQuick ? fast::atan2(y, x) : std::atan2(y, x));
  };
  const auto sin = [](double a) { return kQuick ? fast::sin(a) : std::sin(a); };
  const auto cos = [](double a) { return kQuick ? fast::cos(a) : std::cos(a); };
  for_all_lanes([&](size_t lane) {
    const Vec3 p(row.p.get(lane));
    const double theta = angle(std::sqrt(p.x * p.x + p.z * p.z), p.y), phi = angle(p.z, p.x);
    const double r = std::sqrt(p.length2());
    const double gain = kQuick ? fast::pow(r, exponent - 1) : std::pow(r, exponent - 1);
    row.stretch[lane] *= static_cast<T>(exponent * gain);
    row.p.set(lane,
              Imath::Vec3<T>(Vec3(sin(theta) * cos(phi), cos(theta), sin(theta) * sin(phi)) * (gain * r)));
  });
}

template <class T>
void take_step(const PowerStep& step, OrbitRow<T>& row) {
  const auto whole = static_cast<unsigned>(step.exponent);
  if (whole == step.exponent) return raise_to_whole(whole, row);
  if constexpr (std::is_same_v<T, double>) {
    if (row.needs_all_digits) return raise_to_any<false>(step.exponent, row);
  }
  raise_to_any<true>(step.exponent, row);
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

// A lane that has ended still takes the steps, and holds anything.
template <class T>
void take_round(const EscapeRule& rule, std::span<OrbitRow<T>* const> rows) {
  for (const EscapeStep& step : rule.steps) {
    std::visit(
        [&](const auto& kind) {
          for (OrbitRow<T>* const row : rows) take_step(kind, *row);
        },
        step);
  }
}

// The orbits of some rows. Those that are over drop out.
template <class T>
struct Orbits {
  std::array<OrbitRow<T>, kOrbitRows> rows;
  std::array<OrbitRow<T>*, kOrbitRows> going;
  size_t count = 0;

  Orbits(const Estimator& estimator, std::span<Estimates<T>> estimates) {
    for (Estimates<T>& own : estimates) {
      rows[count].begin(own);
      rows[count].needs_all_digits = estimator.uses_neighbours;
      going[count] = &rows[count];
      ++count;
    }
  }

  // Takes rounds until `goes_on(row, round)` has said no for each row.
  template <class GoesOn>
  void follow(const EscapeRule& rule, GoesOn goes_on) {
    for (T round = 1; count > 0; ++round) {
      take_round<T>(rule, std::span(going).first(count));
      for (size_t i = 0, before = std::exchange(count, 0); i < before; ++i) {
        going[count] = going[i];
        count += goes_on(*going[i], round) ? 1u : 0u;
      }
    }
  }
};

// A little under the logarithm: a float's bits rise by the same amount in each octave.
inline float rough_log(float x) {
  return static_cast<float>(std::bit_cast<std::int32_t>(x) - std::bit_cast<std::int32_t>(1.0f)) *
         (std::numbers::ln2_v<float> * 0x1p-23f);
}

template <class T>
void begin_estimates(Estimates<T>& row) {
  for_all_lanes([&](size_t lane) {
    row.distance[lane] = -kHuge<T>;
    row.round[lane] = 1;
    row.trap[lane] = std::sqrt(row.point.get(lane).length2());
  });
}

// After each round, a point is at least (|p| - bailout) / stretch from those that pass that round's test. The
// set passes them all, so the largest of these holds. Under a power the stretch falls on the way in, and the
// bound is that of Hart, Sandin and Kauffman, "Ray Tracing Deterministic 3-D Fractals". Returns whether any
// orbit goes on.
template <bool kHasPower, class T>
bool update_estimates(const Estimator& estimator, OrbitRow<T>& row, T round) {
  const auto bailout = static_cast<T>(estimator.rule.bailout), far = static_cast<T>(estimator.far);
  Estimates<T>& found = *row.estimates;
  // From far away the bound would pass the distance to the origin.
  const auto most_log = static_cast<T>(round == 1 ? estimator.degree : 1000);
  // Whether to go on is settled first, so that the next round need not wait for the roots and quotients.
  const Lanes<T> was_going = row.going;
  Lanes<T> square, r, distance;
  for_all_lanes([&](size_t lane) {
    square[lane] = row.p.get(lane).length2();
    const T blur = row.stretch[lane] * found.tolerance[lane] / 8;
    const bool goes_on =
        all_hold(square[lane] < far * far, blur * blur < max_of(square[lane], bailout * bailout));
    row.going[lane] *= select(goes_on, T{1}, T{0});
  });
  if constexpr (kHasPower) {
    // Deep inside, an orbit soon comes to rest.
    for_all_lanes([&](size_t lane) {
      const bool rests = all_hold(std::abs(square[lane] - row.last_square[lane]) < square[lane] * kAtRest<T>,
                                  row.stretch[lane] < row.last_stretch[lane] * (1 + kAtRest<T>));
      row.going[lane] *= select(rests, T{0}, T{1});
      row.last_square[lane] = square[lane];
      row.last_stretch[lane] = row.stretch[lane];
    });
  }
  for_all_lanes([&, per_bailout = 1 / bailout](size_t lane) {
    r[lane] = std::sqrt(square[lane]);
    T excess = r[lane] - bailout;
    if constexpr (kHasPower) {
      const T log =
          min_of(T{rough_log(static_cast<float>(square[lane] * (per_bailout * per_bailout)))} / 2, most_log);
      excess = max_of(excess, select(log > 0, r[lane] * log, -bailout)) / 2;
    }
    distance[lane] = excess * (1 / row.stretch[lane]);
  });
  for_all_lanes([&](size_t lane) {
    // An orbit that overflows is outside, by some unknown distance.
    const T own = select(square[lane] < kHuge<T>, distance[lane], 8 * found.tolerance[lane]);
    distance[lane] = select(was_going[lane] > 0, own, -kHuge<T>);
    found.trap[lane] = min_of(found.trap[lane], select(was_going[lane] > 0, r[lane], kHuge<T>));
  });
  for_all_lanes([&](size_t lane) {
    found.round[lane] = max_of(found.round[lane], select(distance[lane] > found.distance[lane], round, T{0}));
    found.distance[lane] = max_of(found.distance[lane], distance[lane]);
  });
  return round < static_cast<T>(estimator.rounds) &&
         lanes_where([&](size_t lane) { return row.going[lane] > 0; }) != 0;
}

template <class T>
void estimate_rows(const Estimator& estimator, std::span<Estimates<T>> rows) {
  for (Estimates<T>& row : rows) begin_estimates(row);
  Orbits<T>(estimator, rows).follow(estimator.rule, [&](OrbitRow<T>& row, T round) {
    return estimator.degree > 1 ? update_estimates<true>(estimator, row, round)
                                : update_estimates<false>(estimator, row, round);
  });
}

// A power stretches some directions more than others, and over many rounds one number falls far out of step
// with that. So three orbits that begin a little way along each axis measure the stretch.
void estimate_by_neighbours(const Estimator& estimator, Estimates<double>& row) {
  std::array<Estimates<double>, 4> starts{row, row, row, row};
  Lanes<double> apart;
  for_all_lanes([&](size_t lane) { apart[lane] = row.tolerance[lane] / 2; });
  for (size_t axis = 0; axis < 3; ++axis)
    for_all_lanes([&](size_t lane) { starts[axis + 1].point[axis][lane] += apart[lane]; });
  begin_estimates(starts[0]);
  Orbits<double> orbits(estimator, starts);
  OrbitRow<double>& own = orbits.rows[0];
  for (double round = 1;; ++round) {
    take_round<double>(estimator.rule, orbits.going);
    for_all_lanes([&](size_t lane) {
      const auto gap = [&](size_t i) { return (orbits.rows[i].p.get(lane) - own.p.get(lane)).length2(); };
      own.stretch[lane] = std::sqrt((gap(1) + gap(2) + gap(3)) / 2) / apart[lane];
    });
    if (!update_estimates<true>(estimator, own, round)) break;
  }
  row = starts[0];
}

// Under a power, the logarithm of |p| is smooth. Under folds it is as rough as the stretch, and their
// quotient is smooth.
template <class T>
void potentials_of_rows(const Estimator& estimator, std::span<Estimates<T>> rows) {
  const bool has_power = estimator.degree > 1;
  const auto bailout = static_cast<T>(estimator.rule.bailout);
  for (Estimates<T>& row : rows) row.distance = {};
  Orbits<T>(estimator, rows).follow(estimator.rule, [&](OrbitRow<T>& row, T round) {
    Estimates<T>& found = *row.estimates;
    for_all_lanes([&](size_t lane) {
      const T r = std::sqrt(row.p.get(lane).length2());
      const T value = select(has_power, r, (r - bailout) / row.stretch[lane]);
      found.distance[lane] += select(found.round[lane] == round, value, T{0});
    });
    return lanes_where([&](size_t lane) { return round < found.round[lane]; }) != 0;
  });
  for (Estimates<T>& row : rows.first(has_power ? rows.size() : 0))
    for_all_lanes([&](size_t lane) { row.distance[lane] = static_cast<T>(fast::log(row.distance[lane])); });
}

}  // namespace

FROND_WIDE void estimate_distances(const Estimator& estimator, std::span<Estimates<float>> rows) {
  estimate_rows(estimator, rows);
}

FROND_WIDE void estimate_distances(const Estimator& estimator, std::span<Estimates<double>> rows) {
  if (!estimator.uses_neighbours) return estimate_rows(estimator, rows);
  for (Estimates<double>& row : rows) estimate_by_neighbours(estimator, row);
}

FROND_WIDE void find_potentials(const Estimator& estimator, std::span<Estimates<float>> rows) {
  potentials_of_rows(estimator, rows);
}

FROND_WIDE void find_potentials(const Estimator& estimator, std::span<Estimates<double>> rows) {
  potentials_of_rows(estimator, rows);
}

Estimator estimator_for(const EscapeRule& rule, double detail, EstimateUse use) {
  // The finest detail at which a float still gives a step, or a normal, and one number a power's stretch.
  constexpr double kFloatSteps = 4e-6, kFloatNormals = 4e-5, kPlainStretch = 1e-6;
  const double degree = degree_of(rule);
  const bool in_doubles = use == EstimateUse::kBounds || 2 * rule.bailout > overflow_radius<float>(rule) ||
                          detail < (use == EstimateUse::kNormals ? kFloatNormals : kFloatSteps);
  // Under folds the estimate nears its limit slowly, and a normal would show the rest as noise.
  const double far = rule.bailout * (degree > 1 ? 16 : use == EstimateUse::kNormals ? 128 : 4);
  // Enough for folds that stretch by a quarter in each round.
  const int rounds = 16 + static_cast<int>(3 * std::max(-std::log2(detail), 0.0));
  return {.rule = rule,
          .rounds = rule.rounds.value_or(rounds),
          .degree = degree,
          .far = std::min(far, in_doubles ? overflow_radius<double>(rule) : overflow_radius<float>(rule)),
          .in_doubles = in_doubles,
          .uses_neighbours = degree > 1 && detail < kPlainStretch && use != EstimateUse::kBounds};
}

}  // namespace frond
