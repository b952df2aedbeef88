#include "scene/fractal/lsystem/rewriting.h"

#include <fmt/format.h>

#include <ranges>

namespace frond {
namespace {

bool matches(const Module& pattern, const Module& module) {
  return pattern.symbol == module.symbol && pattern.count == module.count;
}

int nesting_of(const Module& module) {
  return module.command == Command::kSave ? 1 : module.command == Command::kRestore ? -1 : 0;
}

void append_module(const Sentence& from, Module module, Sentence& to) {
  const std::span<const double> parameters = from.parameters(module);
  module.first = static_cast<std::uint32_t>(to.values.size());
  to.modules.push_back(module);
  to.values.insert(to.values.end(), parameters.begin(), parameters.end());
}

}  // namespace

size_t end_of_branch(const Sentence& sentence, size_t from) {
  for (int open = 1; from < sentence.modules.size(); ++from) {
    open += nesting_of(sentence.modules[from]);
    if (open == 0) break;
  }
  return from;
}

Rewriter::Rewriter(const LSystem& system, Effort& effort) : system_(system), effort_(effort) {
  for (const Production& production : system.productions)
    by_symbol_[production.predecessor.symbol].push_back(&production);
}

// What comes before a module is on the way down to the root, and never in a side branch.
bool Rewriter::fits_before(std::span<const Module> context, const Sentence& sentence, size_t at) {
  for (const Module& pattern : std::views::reverse(context)) {
    for (int closed = 0;;) {
      if (at == 0) return false;
      effort_.step();
      const Module& module = sentence.modules[--at];
      closed = std::max(closed - nesting_of(module), 0);
      if (closed == 0 && nesting_of(module) == 0 && !is_ignored(module)) break;
    }
    if (!matches(pattern, sentence.modules[at])) return false;
    const std::span<const double> own = sentence.parameters(sentence.modules[at]);
    parameters_.insert(parameters_.begin(), own.begin(), own.end());
  }
  return true;
}

// Side branches are passed over, unless the context has brackets of its own.
bool Rewriter::fits_after(std::span<const Module> context, const Sentence& sentence, size_t at) {
  for (const Module& pattern : context) {
    const size_t start = at++;
    if (pattern.command == Command::kRestore) at = end_of_branch(sentence, at);
    for (; at < sentence.modules.size() && !matches(pattern, sentence.modules[at]); ++at) {
      if (sentence.modules[at].command == Command::kSave) {
        at = end_of_branch(sentence, at + 1);
      } else if (!is_ignored(sentence.modules[at])) {
        break;
      }
    }
    effort_.step(at - start);
    if (at >= sentence.modules.size() || !matches(pattern, sentence.modules[at])) return false;
    std::ranges::copy(sentence.parameters(sentence.modules[at]), std::back_inserter(parameters_));
  }
  return true;
}

bool Rewriter::fits(const Production& production, const Sentence& sentence, size_t at) {
  effort_.step();
  if (!matches(production.predecessor, sentence.modules[at])) return false;
  const std::span<const double> own = sentence.parameters(sentence.modules[at]);
  parameters_.assign(own.begin(), own.end());
  return fits_before(production.left, sentence, at) && fits_after(production.right, sentence, at) &&
         (production.condition.size() == 0 || evaluate(production.condition, production)[0] != 0);
}

const std::vector<double>& Rewriter::evaluate(const Formulas& formulas, const Production& production) {
  effort_.step(formulas.steps() / 8);
  formulas.evaluate(parameters_, results_);
  if (std::ranges::all_of(results_, [](double value) { return std::isfinite(value); })) return results_;
  if (std::ranges::any_of(parameters_, [](double value) { return std::abs(value) > 1e100; }))
    throw TooDeep("its parameters grow past all bounds");
  throw InputError(
      production.place,
      fmt::format("this rule works out something that is not a number{}; look for a division by zero, or the "
                  "root of a negative number",
                  parameters_.empty() ? "" : fmt::format(" from ({})", fmt::join(parameters_, ", "))));
}

const Production* Rewriter::choose(const Sentence& sentence, size_t at, std::uint64_t key) {
  const auto candidates = by_symbol_.find(sentence.modules[at].symbol);
  if (candidates == by_symbol_.end()) return nullptr;
  const Production* chosen = nullptr;
  Random random(key);
  double total = 0;
  for (const Production* production : candidates->second) {
    const bool has_chance = production->chance.size() > 0;
    if ((chosen && !has_chance) || !fits(*production, sentence, at)) continue;
    if (!has_chance) return production;
    const double weight = evaluate(production->chance, *production)[0];
    if (weight < 0)
      throw InputError(
          production->place,
          fmt::format("the chance of this rule comes out as {}, and cannot be negative", weight));
    total += weight;
    if (random.uniform() * total < weight) chosen = production;
  }
  if (chosen) fits(*chosen, sentence, at);  // for its parameters
  return chosen;
}

std::optional<Sentence> Rewriter::successor(const Sentence& sentence, size_t at, std::uint64_t key) {
  const Production* const production = choose(sentence, at, key);
  if (!production) return std::nullopt;
  effort_.step(production->successor.modules.size());
  if (production->values.size() == 0) return production->successor;
  return Sentence{production->successor.modules, evaluate(production->values, *production)};
}

Sentence Rewriter::rewritten(const Sentence& sentence, std::uint64_t key) {
  Sentence next;
  for (size_t at = 0; at < sentence.modules.size(); ++at) {
    effort_.step();
    if (sentence.modules[at].command == Command::kCut) {
      at = end_of_branch(sentence, at) - 1;
    } else if (const std::optional<Sentence> own = successor(sentence, at, mix(key, at))) {
      for (const Module& module : own->modules) append_module(*own, module, next);
    } else {
      append_module(sentence, sentence.modules[at], next);
    }
    if (std::ssize(next.modules) + std::ssize(next.values) > limits::kGrammarParts.most)
      throw TooDeep(limits::kGrammarParts);
  }
  return next;
}

}  // namespace frond
