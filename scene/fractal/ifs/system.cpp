#include "scene/fractal/ifs/system.h"

#include <map>

#include "scene/base/error.h"

namespace frond {
namespace {

using Letters = std::vector<bool>;
using Table = std::vector<Letters>;

bool any_letter(const Letters& letters) {
  return std::find(letters.begin(), letters.end(), true) != letters.end();
}

void apply_rules(System& system) {
  const size_t count = system.code.maps.size();
  system.draw = system.keep = Table(count, Letters(count, true));
  for (const Rule& rule : system.code.rules) {
    const auto map = static_cast<size_t>(rule.map);
    const auto set = [&](size_t last) {
      if (rule.draw) system.draw[last][map] = *rule.draw;
      if (rule.keep) system.keep[last][map] = *rule.keep;
    };
    for (const int last : rule.after) set(static_cast<size_t>(last));
    for (size_t last = 0; rule.after.empty() && last < count; ++last) set(last);
  }
}

// A point that kept a map which nothing may follow would stand still for ever.
void drop_dead_ends(Table& keep) {
  Letters dead(keep.size(), false);
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t map = 0; map < keep.size(); ++map) {
      if (dead[map] || any_letter(keep[map])) continue;
      for (Letters& next : keep) next[map] = false;
      dead[map] = changed = true;
    }
  }
}

Letters reachable(const Table& keep, size_t from, bool backwards) {
  Letters seen(keep.size(), false);
  for (std::vector<size_t> open{from}; !open.empty();) {
    const size_t at = open.back();
    open.pop_back();
    for (size_t next = 0; next < keep.size(); ++next) {
      if (seen[next] || !(backwards ? keep[next][at] : keep[at][next])) continue;
      seen[next] = true;
      open.push_back(next);
    }
  }
  return seen;
}

// The maps that iteration keeps returning to. The others fade out with the first points.
Letters find_recurrent(System& system) {
  const size_t count = system.keep.size();
  Letters recurrent(count, false);
  for (size_t map = 0; map < count; ++map) {
    if (recurrent[map]) continue;
    const Letters ahead = reachable(system.keep, map, false);
    const Letters behind = reachable(system.keep, map, true);
    bool closed = ahead[map];
    for (size_t other = 0; other < count; ++other) closed = closed && (!ahead[other] || behind[other]);
    if (!closed) continue;
    system.starts.push_back(map);
    for (size_t other = 0; other < count; ++other) recurrent[other] = recurrent[other] || ahead[other];
  }
  return recurrent;
}

// A state is the set of letters that may come next. The outermost letter obeys `draw`, the rest `keep`.
void build_automaton(System& system, const Letters& recurrent) {
  const size_t count = recurrent.size();
  std::vector<Letters> sets(1);
  std::map<Letters, size_t> known;
  const auto steps = [&](const Letters& allowed, const Table& table) {
    std::vector<Step> result;
    for (size_t letter = 0; letter < count; ++letter) {
      if (!allowed[letter]) continue;
      Letters inner(count);
      for (size_t last = 0; last < count; ++last) inner[last] = recurrent[last] && table[last][letter];
      if (!any_letter(inner)) continue;
      const auto [entry, is_new] = known.try_emplace(inner, sets.size());
      if (is_new) sets.push_back(inner);
      result.push_back({letter, entry->second});
    }
    return result;
  };
  const Letters all(count, true);
  if (system.draw == system.keep && recurrent == all) known[all] = 0;
  system.states.push_back(steps(all, system.draw));
  while (system.states.size() < sets.size()) {
    // A copy, since `sets` grows.
    system.states.push_back(steps(Letters(sets[system.states.size()]), system.keep));
  }
}

// A state is a set. Those that the drawn one is not made of are left out.
void build_from_edges(System& system) {
  const std::vector<Edge>& edges = system.code.edges;
  std::vector<size_t> sets{0};
  for (size_t state = 0; state < sets.size(); ++state) {
    std::vector<Step>& steps = system.states.emplace_back();
    for (size_t letter = 0; letter < edges.size(); ++letter) {
      if (edges[letter].into != sets[state]) continue;
      steps.push_back(
          {letter, static_cast<size_t>(std::ranges::find(sets, edges[letter].of) - sets.begin())});
      if (steps.back().state == sets.size()) sets.push_back(edges[letter].of);
    }
  }
}

}  // namespace

System compile(Code code) {
  System system{.code = std::move(code)};
  system.affine = affine_parts(system.code);
  if (!system.code.edges.empty()) {
    build_from_edges(system);
    return system;
  }
  apply_rules(system);
  drop_dead_ends(system.keep);
  build_automaton(system, find_recurrent(system));
  if (system.states[0].empty()) {
    throw InputError("the rules leave nothing to draw: some map must be kept again and again, and one drawn");
  }
  return system;
}

}  // namespace frond
