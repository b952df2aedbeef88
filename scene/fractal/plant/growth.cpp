#include "scene/fractal/plant/growth.h"

#include <Imath/ImathMatrixAlgo.h>

#include <queue>

#include "scene/base/limits.h"

namespace frond {
namespace {

// A sprig stops forking at about this many last shoots, which the tracer can test in a step or two.
constexpr size_t kSprigShoots = 28;
// It forks on while a last shoot is longer than this share of it, so that any chain of sprigs shrinks.
constexpr double kLongestShoot = 0.8;
constexpr size_t kMostSprigForks = 4000;
// A map that flattens space, as that of a fern's stem does, is given this much thickness.
constexpr double kLeastThickness = 0.004;

// The directions in which shared sprigs can have `up`: the poles, and rings 30 degrees apart.
const std::vector<Vec3>& sprig_ups() {
  static const std::vector<Vec3> ups = [] {
    std::vector<Vec3> all{{0, 1, 0}, {0, -1, 0}};
    for (const auto& [elevation, count] : {std::pair(60, 6), {30, 8}, {0, 12}, {-30, 8}, {-60, 6}}) {
      for (int i = 0; i < count; ++i) all.push_back(direction_at(360.0 * i / count, elevation));
    }
    return all;
  }();
  return ups;
}

Vec3 up_within(const Mat3& linear, const Vec3& up) {
  const Vec3 own = transpose_times(linear, up).normalized();
  return own == Vec3(0) ? Vec3(0, 1, 0) : own;
}

// Turns `share` of the way from one direction to another.
Mat3 turn_towards(const Vec3& from, const Vec3& to, double share) {
  const Vec3 axis = from.cross(to);
  if (!(axis.length() > 1e-9 * from.length() * to.length())) return {};
  return rotation(axis, share * degrees(std::atan2(axis.length(), from.dot(to))));
}

std::optional<Vec3> plane_of(const Attractor& attractor) {
  if (attractor.system.code.planar) return Vec3(0, 0, 1);
  const Hull& hull = attractor.hulls[0];
  const Svd spread = principal_axes(hull, hull[0]);
  const auto is_thin = [&](int axis) { return spread.values[axis] <= 1e-12 * spread.values.x; };
  return is_thin(2) && !is_thin(1) ? std::optional(column(spread.u, 2)) : std::nullopt;
}

std::vector<bool> states_that_droop(const System& system) {
  std::vector<bool> droops(system.states.size(), false);
  for (bool changed = !system.code.habits.empty(); std::exchange(changed, false);) {
    for (size_t state = 0; state < droops.size(); ++state) {
      for (const Step& step : system.states[state]) {
        if (!droops[state] && (droops[step.state] || system.code.habit_of(step.letter).droop != 0))
          droops[state] = changed = true;
      }
    }
  }
  return droops;
}

}  // namespace

Growth::Growth(const Survey& survey)
    : survey_(survey),
      vary_(survey.spec.vary.value_or(Vary())),
      wood_(survey.attractor->system, survey.spec),
      maps_(survey.attractor->system.affine),
      plane_(plane_of(*survey.attractor)),
      droops_(states_that_droop(survey.attractor->system)) {
  for (Affine& map : maps_) {
    if (is_singular(map.linear)) map.linear = thickened(map.linear, kLeastThickness);
  }
  for (Hull hull : survey.attractor->hulls) {
    hull.emplace_back(0);
    lengths_.push_back(std::max(2 * ball_around(hull).radius, 1e-9 * survey.attractor->ball.radius));
  }
}

ForkId Growth::add_fork(Fork fork) {
  const auto id = static_cast<ForkId>(forks_.size());
  if (fork.starts_sprig) {
    if (const auto [known, is_new] = sprigs_.try_emplace(fork.key, id); !is_new) return known->second;
  }
  forks_.push_back(std::move(fork));
  is_grown_.push_back(!forks_.back().starts_sprig);
  return id;
}

ForkId Growth::root(size_t copy) {
  const bool varies = vary_.angle > 0 || vary_.scale > 0 || vary_.drop > 0 || survey_.sway;
  return add_fork(
      {.key = mix(vary_.seed, varies ? copy % kVariants : 0), .starts_sprig = true, .is_root = true});
}

const Fork& Growth::open(ForkId id) {
  if (!is_grown_[id]) grow_sprig(id);
  return forks_[id];
}

// It draws the same random numbers whatever `vary` says, so a larger `angle` turns a shoot further the same
// way.
Shoot Growth::varied(const Fork& fork, size_t letter, Random& random) const {
  const Habit habit = survey_.attractor->system.code.habit_of(letter);
  const double freedom = 1 - habit.stiffness;
  const Vec3 axis = random_direction(random);
  const double angle = freedom * vary_.angle * random.uniform(-1, 1);
  Shoot shoot{letter, maps_[letter], 1 + freedom * vary_.scale * random.uniform(-1, 1)};
  Mat3& linear = shoot.map.linear;
  if (habit.droop != 0) {
    Vec3 goal = habit.droop > 0 ? -fork.up : fork.up;
    if (plane_) goal -= *plane_ * plane_->dot(goal);
    linear = turn_towards(column(linear, 1), goal, std::abs(habit.droop)) * linear;
  }
  linear = rotation(plane_.value_or(axis), angle) * linear * shoot.vigor;
  if (plane_) {
    // Its foot may lie off the plane, and scaling about that would lift it out.
    const Vec3& on_plane = survey_.attractor->hulls[0][0];
    shoot.map.offset += *plane_ * plane_->dot(maps_[letter](on_plane) - shoot.map(on_plane));
  }
  return shoot;
}

// Returns the state of each shoot. The fork's children are left for `grow_sprig` to fill in.
std::vector<size_t> Growth::add_shoots(Fork& fork) const {
  std::vector<size_t> states;
  const System& system = survey_.attractor->system;
  for (const Step& step : system.states[fork.state]) {
    Random random(mix(fork.key, step.letter));
    if (random.uniform() < vary_.drop && system.code.habit_of(step.letter).stiffness == 0) continue;
    fork.shoots.push_back(varied(fork, step.letter, random));
    states.push_back(step.state);
  }
  fork.children.resize(states.size());
  return states;
}

ForkId Growth::shared_sprig(const Fork& parent, Shoot& shoot, size_t state) {
  const Vec3 up = up_within(shoot.map.linear, parent.up);
  const auto nearest =
      std::ranges::max_element(sprig_ups(), {}, [&](const Vec3& other) { return other.dot(up); });
  // What hangs must hang straight down, so such a piece is turned to lean just as the sprig does.
  if (droops_[state] && !plane_) shoot.map.linear = shoot.map.linear * turn_towards(*nearest, up, 1);
  // Many pieces stand upright, or hang, so the poles have several sprigs each.
  const auto lean = static_cast<std::uint64_t>(nearest - sprig_ups().begin());
  const std::uint64_t choice = mix(mix(parent.key, shoot.letter)) % (lean == 0 ? 12 : lean == 1 ? 4 : 1);
  return add_fork({state, mix(mix(mix(~vary_.seed, state), lean), choice), *nearest, true});
}

// `linear` takes the fork's frame to that of its sprig. The sprig has its shape by now, so wind changes no
// choice.
void Growth::swing_shoots(Fork& fork, const Mat3& linear, ForkId sprig) const {
  // A shared sprig stands at many sizes, and swings at all of them as one of this share of the plant would.
  constexpr double kSharedSize = 0.25;
  for (Shoot& shoot : fork.shoots) shoot.at_rest = shoot.map.linear;
  if (!survey_.sway || survey_.sway->duration == 0) return;
  const double size = forks_[sprig].is_root ? 1 : std::min(kSharedSize, length_of(sprig) / lengths_[0]);
  for (size_t i = 0; i < fork.shoots.size(); ++i) {
    Shoot& shoot = fork.shoots[i];
    Random random(mix(mix(fork.key), ~shoot.letter));
    const double azimuth = random.uniform(0, 360), elevation = random.uniform(-45, 45);
    const Pendulum pendulum{
        size * norm(linear * shoot.at_rest) * length_of(fork.children[i]) / length_of(sprig),
        to_unit(mix(forks_[sprig].key)), plane_.value_or(up_within(linear, {0, 0, 1})),
        plane_.value_or(direction_at(azimuth, elevation))};
    const Vec3 swing = swing_of(*survey_.sway, pendulum, random) *
                       (1 - survey_.attractor->system.code.habit_of(shoot.letter).stiffness);
    if (swing != Vec3(0)) shoot.map.linear = rotation(swing.normalized(), swing.length()) * shoot.at_rest;
  }
}

// Forks the longest shoot until there are enough, and then ends each shoot in a shared sprig.
void Growth::grow_sprig(ForkId first) {
  struct Tip {
    double length;
    ForkId fork;
    size_t shoot;
    size_t state;
    Mat3 linear;

    bool operator<(const Tip& other) const {
      return std::tie(length, other.fork, other.shoot) < std::tie(other.length, fork, shoot);
    }
  };
  std::priority_queue<Tip> tips;
  std::vector<std::pair<ForkId, Mat3>> own;
  const auto fork_at = [&](ForkId id, const Mat3& linear) {
    Fork& fork = forks_[own.emplace_back(id, linear).first];
    const std::vector<size_t> states = add_shoots(fork);
    for (size_t i = 0; i < fork.shoots.size(); ++i) {
      const Mat3 product = linear * fork.shoots[i].map.linear;
      // In floats, so that rounding does not choose between equal shoots.
      tips.push({static_cast<float>(norm(product) * lengths_[states[i]] / length_of(first)), id, i, states[i],
                 product});
    }
  };
  for (fork_at(first, {}); !tips.empty();) {
    const Tip tip = tips.top();
    Fork& parent = forks_[tip.fork];
    const size_t shoots = tips.size() - 1 + survey_.attractor->system.states[tip.state].size();
    if (tip.length <= kLongestShoot && std::max(shoots, own.size()) > kSprigShoots) break;
    if (own.size() == kMostSprigForks)
      throw InputError(
          "the maps shrink too slowly for `vary` or `foliage`; lower their `scale`, or `vary.scale`");
    tips.pop();
    const Shoot& shoot = parent.shoots[tip.shoot];
    parent.children[tip.shoot] =
        add_fork({tip.state, mix(~parent.key, shoot.letter), up_within(shoot.map.linear, parent.up)});
    fork_at(parent.children[tip.shoot], tip.linear);
  }
  for (; !tips.empty(); tips.pop()) {
    const Tip& tip = tips.top();
    Fork& parent = forks_[tip.fork];
    parent.children[tip.shoot] = shared_sprig(parent, parent.shoots[tip.shoot], tip.state);
  }
  for (const auto& [id, linear] : own) {
    Fork& fork = forks_[id];
    swing_shoots(fork, linear, first);
    fork.wood = wood_.joined(fork.state, fork.shoots, Joints::kBalls);
    fork.twig_wood = wood_.joined(fork.state, fork.shoots, Joints::kStubs);
    for (const Leaf& ball : std::span(fork.wood).subspan(fork.twig_wood.size()))
      fork.thickest_joint = std::max(fork.thickest_joint, ball.solid.frame.linear[0][0]);
    enforce(limits::kGrownParts, static_cast<double>(parts_ += fork.shoots.size() + fork.wood.size()));
  }
  is_grown_[first] = true;
}

}  // namespace frond
