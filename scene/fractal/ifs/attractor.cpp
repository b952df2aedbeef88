#include "scene/fractal/ifs/attractor.h"

#include "scene/fractal/ifs/words.h"

namespace frond {

namespace {

// Applies each state's words to the hulls until they stop changing.
std::vector<Hull> iterate_hulls(const std::vector<std::vector<Word>>& words, std::vector<Hull> hulls,
                                const std::vector<Hull>& added, int steps) {
  for (int step = 0; step < steps; ++step) {
    std::vector<Hull> next;
    for (const std::vector<Word>& own : words) {
      std::vector<Vec3> points = added.empty() ? Hull() : added[next.size()];
      for (const Word& word : own) append_mapped(word.map, hulls[word.state], points);
      next.push_back(hull_of(points));
    }
    if (next == hulls) break;
    hulls = std::move(next);
  }
  return hulls;
}

}  // namespace

std::vector<Hull> attractor_hulls(const System& system) {
  std::vector<std::vector<Word>> words;
  std::vector<Hull> hulls;
  for (size_t state = 0; state < system.states.size(); ++state) {
    words.push_back(shrinking_words(system, {.state = state}, 64));
    hulls.push_back({point_of(system, state).position});
  }
  return iterate_hulls(words, std::move(hulls), {}, 48);
}

std::vector<Hull> iterated_hulls(const System& system, std::vector<Hull> start,
                                 const std::vector<Hull>& added, int steps) {
  std::vector<std::vector<Word>> letters(system.states.size());
  for (size_t state = 0; state < letters.size(); ++state) {
    for (const Step& step : system.states[state]) letters[state].push_back(extended(system, {}, step));
  }
  return iterate_hulls(letters, std::move(start), added, steps);
}

}  // namespace frond
