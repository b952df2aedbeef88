#include "scene/fractal/plant/wood.h"

#include "scene/base/stretch.h"

namespace frond {
namespace {

// Keeps only the balls that do not lie within another.
void add_joint(const Ball& ball, size_t solid, std::vector<std::pair<Ball, size_t>>& joints) {
  const auto holds = [](const Ball& outer, const Ball& inner) {
    return (outer.center - inner.center).length() + inner.radius <= 1.005 * outer.radius;
  };
  if (ball.radius == 0 ||
      std::ranges::any_of(joints, [&](const auto& old) { return holds(old.first, ball); }))
    return;
  std::erase_if(joints, [&](const auto& old) { return holds(ball, old.first); });
  joints.emplace_back(ball, solid);
}

}  // namespace

Wood::Wood(const System& system, const GeometrySpec& spec) : system_(system), spec_(spec) {
  for (size_t i = 0; i < spec.condensation.size(); ++i) {
    const auto& [shape, frame, taper] = spec.condensation[i];
    if (shape != Shape::kBranch) continue;
    const double radius = column(frame.linear, 0).length();
    const Mat3 axes = frame_about(column(frame.linear, 2).normalized());
    ends_.push_back({i, {frame({0, 0, -1}), radius}, axes});
    ends_.push_back({i, {frame({0, 0, 1}), radius * taper}, axes});
  }
  within_ = meetings_under({});
  std::erase_if(within_, [](const Meeting& both) { return both.first / 2 >= both.second / 2; });
  for (const Affine& map : system.affine) between_.push_back(meetings_under(map));
}

// The end under the map. Its ball still holds the branch's end face, however the map stretches that.
Wood::End Wood::carried(const Affine& map, End end) {
  end.frame = map.linear * end.frame;
  end.ball = {map(end.ball.center), end.ball.radius * norm(end.frame * diagonal({1, 1, 0}))};
  return end;
}

std::vector<Wood::Meeting> Wood::meetings_under(const Affine& map) const {
  std::vector<Meeting> meetings;
  for (size_t other = 0; other < ends_.size(); ++other) {
    const Ball theirs = carried(map, ends_[other]).ball;
    for (size_t own = 0; own < ends_.size(); ++own) {
      const double reach = std::max(ends_[own].ball.radius, theirs.radius);
      if ((ends_[own].ball.center - theirs.center).length2() < reach * reach)
        meetings.emplace_back(own, other);
    }
  }
  return meetings;
}

bool Wood::is_in(size_t solid, size_t set) const {
  const auto& sets = spec_.condensation_sets;
  return solid >= sets.size() || sets[solid].empty() || std::ranges::count(sets[solid], set) > 0;
}

size_t Wood::set_of(size_t state) const {
  return system_.code.edges.empty() ? 0 : system_.code.edges[system_.states[state][0].letter].into;
}

std::vector<Leaf> Wood::solids(size_t state) const {
  std::vector<Leaf> leaves;
  for (size_t i = 0; i < spec_.condensation.size(); ++i) {
    if (is_in(i, set_of(state))) leaves.push_back({spec_.condensation[i], static_cast<MaterialId>(i)});
  }
  return leaves;
}

std::vector<Leaf> Wood::joined(size_t state, std::span<const Shoot> shoots, Joints joints) const {
  const size_t set = set_of(state);
  std::vector<End> ends = ends_;
  std::vector<std::pair<size_t, End>> met;  // an end of its own, and the one that it meets
  // A shoot much thinner than an end does not carry it on.
  std::vector<double> thickest(ends.size());
  std::ranges::transform(ends, thickest.begin(), [](const End& end) { return 0.7 * end.ball.radius; });
  for (const Shoot& shoot : shoots) {
    const size_t shoot_set = system_.code.edges.empty() ? 0 : system_.code.edges[shoot.letter].of;
    for (const auto& [own, other] : between_[shoot.letter]) {
      if (!is_in(ends[own].solid, set) || !is_in(ends[other].solid, shoot_set)) continue;
      const double radius = met.emplace_back(own, carried(shoot.map, ends_[other])).second.ball.radius;
      if (radius / shoot.vigor <= thickest[own]) continue;
      thickest[own] = radius / shoot.vigor;
      ends[own].ball.radius = ends_[own].ball.radius * shoot.vigor;
    }
  }
  for (const auto& [own, other] : within_) {
    if (is_in(ends[own].solid, set) && is_in(ends[other].solid, set)) met.emplace_back(own, ends[other]);
  }

  std::vector<std::pair<Ball, size_t>> balls;
  std::vector<double> stubs(ends.size(), 0);
  for (const auto& [own, other] : met) {
    const Vec3 face = column(other.frame, 0).cross(column(other.frame, 1)).normalized();
    if (face.cross(column(ends[own].frame, 2)).length() < 1e-6) continue;  // the two faces lie flat together
    const Ball& ball = ends[own].ball;
    if (joints == Joints::kStubs) {
      stubs[own] = std::max(stubs[own], ball.radius + (ball.center - other.ball.center).length());
    } else {
      add_joint(ball, ends[own].solid, balls);
      add_joint(other.ball, other.solid, balls);
    }
  }

  std::vector<Leaf> leaves = solids(state);
  for (size_t i = 0; i < ends.size(); i += 2) {
    const Ball &from = ends[i].ball, &to = ends[i + 1].ball;
    if (from == ends_[i].ball && to == ends_[i + 1].ball && stubs[i] + stubs[i + 1] == 0) continue;
    const Vec3 along = column(ends[i].frame, 2);
    std::ranges::find(leaves, ends[i].solid, &Leaf::material_id)->solid =
        branch(from.center - along * stubs[i], to.center + along * stubs[i + 1], from.radius, to.radius);
  }
  for (const auto& [ball, solid] : balls)
    leaves.push_back(
        {{Shape::kSphere, {diagonal(Vec3(ball.radius)), ball.center}}, static_cast<MaterialId>(solid)});
  return leaves;
}

std::vector<std::vector<Leaf>> Wood::joined_by_state() const {
  std::vector<std::vector<Leaf>> all(system_.states.size());
  for (size_t state = 0; state < all.size() && !spec_.condensation.empty(); ++state) {
    std::vector<Shoot> shoots;
    for (const Step& step : system_.states[state])
      shoots.push_back({step.letter, system_.affine[step.letter]});
    all[state] = joined(state, shoots, Joints::kBalls);
  }
  return all;
}

}  // namespace frond
