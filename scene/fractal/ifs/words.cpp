#include "scene/fractal/ifs/words.h"

#include <queue>

#include "scene/base/error.h"
#include "scene/base/random.h"
#include "scene/base/stretch.h"

namespace frond {
namespace {

constexpr double kShrinksWell = 0.34;
constexpr size_t kMostForcedPieces = 3'000'000;

// Adds the 2nd, 4th, 8th... powers of a step that leads back to its own state, until one shrinks well.
void add_powers(const System& system, const Word& start, const Step& step, std::vector<Word>& words) {
  Word power = extended(system, start, step);
  while (power.address.open > 1) power = extended(system, power, step);
  for (int doubling = 0; doubling < 40 && power.ratio > kShrinksWell; ++doubling) {
    power.map = power.map * power.map;
    power.ratio = norm(power.map.linear);
    if (power.ratio < 0.9) words.push_back(power);
  }
}

}  // namespace

Address extended(Address address, size_t letter, size_t letters) {
  if (address.open == 1) return address;
  address.open /= static_cast<std::uint32_t>(letters);
  address.value += static_cast<std::uint32_t>(letter) * address.open;
  return address;
}

Word extended(const System& system, const Word& word, const Step& step) {
  constexpr size_t kFewestEndings = 64;
  const size_t letters = system.code.maps.size();
  size_t endings = 1;
  while (letters > 1 && endings < kFewestEndings) endings *= letters;
  const Affine map = word.map * system.affine[step.letter];
  return {map,
          norm(map.linear),
          step.state,
          word.length + 1,
          extended(word.address, step.letter, letters),
          static_cast<std::uint16_t>((word.ending * letters + step.letter) % endings)};
}

Division divide(const System& system, const Word& start, size_t budget, const Urgency& urgency) {
  Division division;
  std::vector<Word>& pieces = division.pieces;
  std::priority_queue<std::pair<double, size_t>> queue;
  const auto consider = [&](size_t index) {
    if (const double need = urgency(pieces[index]); need > 0) queue.emplace(need, index);
  };
  pieces.push_back(start);
  consider(0);
  // A chain of single steps adds no pieces, so the words that were opened count too.
  const auto spent = [&] { return std::max(pieces.size(), division.opened.size()); };
  while (!queue.empty() && (spent() < budget || queue.top().first == kInfinity)) {
    if (spent() > kMostForcedPieces) {
      throw InputError("the maps shrink too slowly for exact leaves; use `leaves: beads`");
    }
    const size_t index = queue.top().second;
    queue.pop();
    const Word parent = division.opened.emplace_back(pieces[index]);
    const std::vector<Step>& steps = system.states[parent.state];
    pieces[index] = extended(system, parent, steps[0]);
    consider(index);
    for (size_t i = 1; i < steps.size(); ++i) {
      pieces.push_back(extended(system, parent, steps[i]));
      consider(pieces.size() - 1);
    }
  }
  return division;
}

std::vector<Word> shrinking_words(const System& system, const Word& start, size_t budget) {
  const auto urgency = [](const Word& word) {
    return word.length == 0 ? kInfinity : word.ratio - kShrinksWell;
  };
  std::vector<Word> words = divide(system, start, budget, urgency).pieces;
  if (std::ranges::any_of(words, [&](const Word& word) { return urgency(word) > 0; })) {
    for (const Step& step : system.states[start.state]) {
      if (step.state == start.state) add_powers(system, start, step, words);
    }
  }
  return words;
}

Point point_of(const System& system, size_t state, std::uint32_t addresses) {
  Random random(state);
  Word word{.state = state, .address = {0, addresses}};
  for (int length = 0; length < 200'000 && word.ratio > 1e-18; ++length) {
    const std::vector<Step>& steps = system.states[word.state];
    word = extended(system, word, steps[random.bits() % steps.size()]);
  }
  if (word.ratio <= 1e-18 || word.state != state) return {word.map.offset, word.address.value};
  // The word repeats for ever, so its fixed point will do.
  return {(Mat3() - word.map.linear).gjInverse() * word.map.offset, word.address.value};
}

}  // namespace frond
