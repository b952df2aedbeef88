// The words of an EisenScript, after its comments, its #defines and its random[a,b].
#pragma once

#include <string>
#include <vector>

#include "scene/base/error.h"

namespace frond {

struct ScriptWord {
  std::string text;  // in lower case. A list in brackets is part of one word
  int line = 1;
  int column = 1;
};

// The last word is empty, and stands for the end. Throws InputError.
std::vector<ScriptWord> script_words(const std::shared_ptr<const Source>& source, std::uint64_t seed,
                                     std::vector<std::string>& notes);

// The numbers between the brackets of a word, apart by blanks, commas or semicolons. None if any is not one.
std::vector<double> numbers_in_brackets(std::string_view word);

}  // namespace frond
