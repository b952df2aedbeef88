#include "scene/fractal/affine/dimension.h"

#include <cmath>

#include "scene/base/stretch.h"
#include "scene/fractal/ifs/words.h"

namespace frond {
namespace {

constexpr double kHighestDimension = 64;

// Where a falling function crosses 1.
std::optional<double> crossing(const std::function<double(double)>& growth, int bisections) {
  if (!(growth(kHighestDimension) < 1)) return std::nullopt;
  double low = 0;
  double high = kHighestDimension;
  for (int i = 0; i < bisections; ++i) {
    const double middle = (low + high) / 2;
    (growth(middle) > 1 ? low : high) = middle;
  }
  return low;
}

double singular_value_function(const Vec3& stretch, double dimension, int rank) {
  double product = 1;
  for (int axis = 0; axis < rank; ++axis) {
    product *=
        std::pow(stretch[axis], dimension > rank ? dimension / rank : std::clamp(dimension - axis, 0.0, 1.0));
  }
  return product;
}

// The spectral radius of the automaton with these weights on its letters.
double growth_per_letter(const System& system, const std::vector<double>& weights) {
  std::vector<double> mass(system.states.size(), 1);
  double growth = 0;
  for (int round = 0; round < 200; ++round) {
    std::vector<double> next = mass;  // adding the identity stops a periodic automaton from oscillating
    for (size_t state = 0; state < mass.size(); ++state) {
      for (const Step& step : system.states[state]) next[state] += weights[step.letter] * mass[step.state];
    }
    growth = *std::ranges::max_element(next);
    for (double& value : next) value /= growth;
    if (next == mass) break;
    mass = next;
  }
  return growth - 1;
}

}  // namespace

std::optional<double> similarity_dimension(const System& system, int rank) {
  std::vector<Vec3> stretches;
  stretches.reserve(system.code.maps.size());
  for (const Affine& map : system.affine) stretches.push_back(svd(map.linear).values);
  const auto growth = [&](double dimension) {
    std::vector<double> weights(stretches.size());
    for (size_t i = 0; i < weights.size(); ++i)
      weights[i] = singular_value_function(stretches[i], dimension, rank);
    return growth_per_letter(system, weights);
  };
  return crossing(growth, 50);
}

double division_dimension(const System& system) {
  const auto urgency = [](const Word& word) { return word.ratio - 1e-6; };
  const std::vector<Word> words = divide(system, {}, 1000, urgency).pieces;
  const auto growth = [&](double dimension) {
    double sum = 0;
    for (const Word& word : words) sum += std::pow(word.ratio, dimension);
    return sum;
  };
  return crossing(growth, 16).value_or(kHighestDimension);
}

}  // namespace frond
