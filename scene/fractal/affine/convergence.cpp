#include "scene/fractal/affine/convergence.h"

#include <fmt/core.h>

#include <cmath>

#include "scene/base/stretch.h"
#include "scene/fractal/ifs/orbit.h"
#include "scene/fractal/ifs/words.h"

namespace frond {
namespace {

// A rotation whose norm rounds to just under 1 does not contract.
constexpr double kUnderOne = 1 - 1e-9;

// Words that shrink by less than this for each letter grow spikes hundreds of times the size of the body.
constexpr double kFirmRate = 0.995;

enum class Shrinking { kNotShown, kBarely, kFirmly };

// If every state's attractor divides into pieces that shrink at some rate, then so does every long word.
// Words that stretch are divided before those that only shrink too slowly, so one division tells of both.
Shrinking shrinking_of_long_words(const System& system) {
  const auto stretches = [](const Word& word) { return word.ratio > kUnderOne; };
  const auto excess = [](const Word& word) {
    return word.ratio - kUnderOne * std::pow(kFirmRate, word.length);
  };
  constexpr size_t kBudget = 200'000;
  const size_t budget = std::max(kBudget / system.states.size(), system.code.maps.size());
  Shrinking shrinking = Shrinking::kFirmly;
  for (size_t state = 0; state < system.states.size(); ++state) {
    bool hopeless = false;
    const auto urgency = [&](const Word& word) {
      hopeless = hopeless || !(word.ratio < 1e9);
      return hopeless ? 0 : stretches(word) ? word.ratio : excess(word);
    };
    const auto [pieces, opened] = divide(system, {.state = state}, budget, urgency);
    const bool never_done = std::ranges::all_of(opened, stretches) && std::ranges::any_of(pieces, stretches);
    if (hopeless || never_done) return Shrinking::kNotShown;
    if (std::ranges::any_of(pieces, [&](const Word& word) { return excess(word) > 0; }))
      shrinking = Shrinking::kBarely;
  }
  return shrinking;
}

// The mean logarithm of the stretch of one step of random iteration.
double lyapunov_exponent(const System& system, size_t last) {
  constexpr int kSteps = 50'000;
  const MapPicker pick(system.code);
  Random random(0);
  Mat3 product;
  double sum = 0;
  for (int step = 0; step < kSteps; ++step) {
    const size_t letter = pick(random);
    if (!system.keep[last][letter]) continue;
    last = letter;
    product = system.affine[letter].linear * product;
    const double stretch = norm(product);
    if (stretch == 0) return -kInfinity;
    product /= stretch;
    sum += std::log(stretch);
  }
  return sum / kSteps;
}

// The same for a graph-directed code, along a word that is read from the outside in.
double lyapunov_exponent_of_sets(const System& system, size_t state) {
  constexpr int kSteps = 5000;
  Random random(0);
  Mat3 product;
  double sum = 0;
  for (int i = 0; i < kSteps && sum > -kInfinity; ++i) {
    const Step& step = system.states[state][random.bits() % system.states[state].size()];
    state = step.state;
    product = product * system.affine[step.letter].linear;
    sum += std::log(norm(product));
    product /= norm(product);
  }
  return sum / kSteps;
}

bool contracts_on_average(const System& system) {
  for (size_t state = 0; !system.code.edges.empty() && state < system.states.size(); ++state) {
    if (!(lyapunov_exponent_of_sets(system, state) < -1e-3)) return false;
  }
  return std::ranges::all_of(system.starts,
                             [&](size_t start) { return lyapunov_exponent(system, start) < -1e-3; });
}

}  // namespace

Convergence convergence(const System& system) {
  Convergence result{.contracts = Contracts::kEveryMap};
  size_t worst = 0;
  for (size_t map = 0; map < system.code.maps.size(); ++map) {
    const double ratio = norm(system.affine[map].linear);
    if (ratio <= result.ratio) continue;
    result.ratio = ratio;
    worst = map;
  }
  if (result.ratio <= kUnderOne) return result;
  result.contracts = Contracts::kLongerWords;
  const Shrinking shrinking = shrinking_of_long_words(system);
  if (shrinking == Shrinking::kFirmly) return result;
  const bool contracts = shrinking == Shrinking::kBarely;

  const bool on_average = contracts_on_average(system);
  if (contracts && !on_average) return result;
  result.contracts = on_average ? Contracts::kOnAverage : Contracts::kNever;
  const char* fault = contracts    ? "contracts well only on average"
                      : on_average ? "contracts only on average"
                                   : "does not contract, even on average";
  result.problem = fmt::format("the code {}: map {} has ratio {:.4g}", fault, worst + 1, result.ratio);
  return result;
}

double slowest_rate(const System& system) {
  const size_t length = 16 * system.states.size();
  std::vector<double> ratios(system.affine.size());
  std::ranges::transform(system.affine, ratios.begin(),
                         [](const Affine& map) { return std::log(norm(map.linear)); });
  // For each state, the logarithm of the largest ratio of a word from it.
  std::vector<double> worst(system.states.size(), 0);
  for (size_t letters = 0; letters < length; ++letters) {
    std::vector<double> longer(worst.size(), -kInfinity);
    for (size_t state = 0; state < worst.size(); ++state) {
      for (const Step& step : system.states[state])
        longer[state] = std::max(longer[state], ratios[step.letter] + worst[step.state]);
    }
    worst = std::move(longer);
  }
  return std::exp(std::ranges::max(worst) / static_cast<double>(length));
}

}  // namespace frond
