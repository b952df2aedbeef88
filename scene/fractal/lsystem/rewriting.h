// Applying an L-system's productions.
#pragma once

#include <unordered_map>

#include "scene/fractal/lsystem/lsystem.h"

namespace frond {

// From a module of a branch: the index of the bracket that closes that branch, or else of the sentence's end.
size_t end_of_branch(const Sentence& sentence, size_t from);

class Rewriter {
 public:
  // Both must outlive it.
  Rewriter(const LSystem& system, Effort& effort);

  // What the module at that index becomes, or nothing if no production fits it. `key` seeds the choice.
  // Throws InputError if a parameter comes out as no number.
  std::optional<Sentence> successor(const Sentence& sentence, size_t at, std::uint64_t key);

  // The sentence with all of its modules rewritten once, in parallel.
  Sentence rewritten(const Sentence& sentence, std::uint64_t key);

 private:
  // These gather the parameters of the modules that they match.
  bool fits(const Production& production, const Sentence& sentence, size_t at);
  bool fits_before(std::span<const Module> context, const Sentence& sentence, size_t at);
  bool fits_after(std::span<const Module> context, const Sentence& sentence, size_t at);
  bool is_ignored(const Module& module) const {
    return system_.ignored.find(module.symbol) != std::u32string::npos;
  }

  const Production* choose(const Sentence& sentence, size_t at, std::uint64_t key);
  const std::vector<double>& evaluate(const Formulas& formulas, const Production& production);

  const LSystem& system_;
  Effort& effort_;
  std::unordered_map<char32_t, std::vector<const Production*>> by_symbol_;
  std::vector<double> parameters_;
  std::vector<double> results_;
};

}  // namespace frond
