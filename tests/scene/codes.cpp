#include "tests/scene/codes.h"

#include <cmath>
#include <unordered_set>

namespace frond::test {
namespace {

Mat3 random_turn(Random& random, bool planar) {
  const Vec3 axis = planar ? Vec3(0, 0, 1) : random_point(random);
  return rotation(axis, random.uniform(0, 360));
}

Code code_with(Random& random, bool planar, bool similar) {
  constexpr double kLargest = 0.62;
  Code code{.planar = planar};
  const Vec3 kept(1, 1, planar ? 0 : 1);
  for (auto count = 2 + random.bits() % 4; count > 0; --count) {
    Vec3 stretch(random.uniform(0.3, kLargest));
    if (!similar) stretch *= Vec3(1, random.uniform(0.3, 1), random.uniform(0.3, 1));
    if (random.uniform() < 0.3) stretch.x = -stretch.x;
    const Mat3 first = random_turn(random, planar);
    const Mat3 linear = random_turn(random, planar) * diagonal(stretch * kept) * first;
    code.maps.emplace_back(Affine{linear, (random_point(random) * kept).normalized() * (1 - kLargest)});
  }
  return code;
}

bool allowed(const Code& code, std::optional<bool> Rule::* what, int after, int map) {
  bool result = true;
  for (const Rule& rule : code.rules) {
    const bool applies = rule.after.empty() || std::count(rule.after.begin(), rule.after.end(), after) > 0;
    if (rule.map == map && applies) result = (rule.*what).value_or(result);
  }
  return result;
}

}  // namespace

Vec3 random_point(Random& random) {
  return Vec3{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
}

Code random_code(Random& random, bool planar) { return code_with(random, planar, false); }

Code random_similar_code(Random& random, bool planar) { return code_with(random, planar, true); }

void add_random_rules(Random& random, Code& code) {
  const auto below = [&](size_t count) { return static_cast<int>(random.bits() % count); };
  for (int count = code.maps.size() > 2 ? 1 + below(2) : 1; count > 0; --count) {
    Rule rule{.map = 1 + below(code.maps.size() - 1)};
    if (below(2) == 0 || code.maps.size() == 2) rule.after = {1 + below(code.maps.size() - 1)};
    (below(2) == 0 ? rule.draw : rule.keep) = false;
    code.rules.push_back(rule);
  }
}

std::vector<Vec3> reachable_points(const Code& code, double cell) {
  Vec3 start(0);
  for (int i = 0; i < 1000; ++i) start = code.maps[0](start);
  std::unordered_set<std::uint64_t> seen;
  const auto is_new = [&](const Vec3& point, int role) {
    auto key = static_cast<std::uint64_t>(role);
    for (int axis = 0; axis < 3; ++axis)
      key = mix(key, static_cast<std::uint64_t>(std::llround(point[axis] / cell)));
    return seen.insert(key).second;
  };
  std::vector<Vec3> drawn;
  std::vector<std::pair<Vec3, int>> kept{{start, 0}};
  for (size_t next = 0; next < kept.size(); ++next) {
    const auto [x, last] = kept[next];
    for (int i = 0; i < std::ssize(code.maps); ++i) {
      const Vec3 y = code.maps[static_cast<size_t>(i)](x);
      if (allowed(code, &Rule::draw, last, i) && is_new(y, -1)) drawn.push_back(y);
      if (allowed(code, &Rule::keep, last, i) && is_new(y, code.rules.empty() ? 0 : i))
        kept.emplace_back(y, i);
    }
  }
  return drawn;
}

std::vector<Affine> all_words(const Code& code, int length) {
  if (length == 0) return {Affine()};
  std::vector<Affine> words;
  const std::vector<Affine> inner = all_words(code, length - 1);
  for (const Affine& outer : affine_parts(code)) {
    for (const Affine& word : inner) words.push_back(outer * word);
  }
  return words;
}

}  // namespace frond::test
