#include "scene/formats/script_words.h"

#include <fmt/core.h>

#include <map>

#include "scene/base/limits.h"
#include "scene/base/number.h"
#include "scene/base/random.h"
#include "scene/base/text.h"

namespace frond {
namespace {

// The bytes of the comment that the text starts with; zero if it starts with none.
size_t comment_length(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  return text.starts_with("/*") ? std::min(text.find("*/", 2), text.size() - 2) + 2 : 0;
}

// The words without the comments, before #defines are expanded and before they are put in lower case.
std::vector<ScriptWord> written_words(const std::shared_ptr<const Source>& source) {
  std::vector<ScriptWord> words;
  std::optional<Place> open_list;
  bool is_in_word = false;
  std::string_view rest = source->text;
  size_t after_comment = rest.size();  // the bytes that are left at the end of the last one
  for (Place place{source}; !rest.empty(); ++place.column) {
    if (rest.size() <= after_comment) after_comment = rest.size() - comment_length(rest);
    const bool is_comment = rest.size() > after_comment;
    const char32_t typed = take_character(rest), c = is_comment ? U' ' : plain_character(printable(typed));
    const bool stands_alone = !open_list && (c == '{' || c == '}' || c == '*' || c == '>');
    if (c != ' ' && (stands_alone || !is_in_word)) words.push_back({{}, place.line, place.column});
    if (c != ' ' || open_list) append_character(words.back().text, c);
    if (is_in_word && words.back().text.size() == 11 && lowercase(words.back().text) == "#javascript")
      throw InputError(
          {source, place.line, words.back().column},
          "this file is JavaScript, which Frond does not run; give it the EisenScript that this loads");
    if (c == '[' && !open_list) open_list = place;
    if (c == ']') open_list.reset();
    is_in_word = !stands_alone && (c != ' ' || open_list);
    enforce(limits::kScriptWords, static_cast<double>(words.size()), place);
    if (typed == '\n') place = {source, place.line + 1, 0};
  }
  if (open_list) throw InputError(*open_list, "this '[' is not closed");
  return words;
}

class Preprocessor {
 public:
  Preprocessor(std::shared_ptr<const Source> source, std::uint64_t seed)
      : place_{std::move(source)}, random_(seed) {}

  void define(const std::string& name, std::span<const ScriptWord> body) {
    // The range of a slider may follow.
    const std::string last = body.empty() ? "" : lowercase(body.back().text);
    if (last.starts_with("(float:") || last.starts_with("(int:")) body = body.first(body.size() - 1);
    macros_[name] = body;
  }

  void add(const ScriptWord& word) {
    place_.line = word.line;
    place_.column = word.column;
    expand(word.text, 0);
  }

  std::vector<ScriptWord> words;

 private:
  void expand(const std::string& text, int nesting) {
    if (nesting > limits::kNesting.most) throw InputError(place_, "this name is defined in terms of itself");
    enforce(limits::kScriptWords, static_cast<double>(++count_), place_);
    enforce(limits::kValueBytes, static_cast<double>(text.size()), place_);
    if (const auto macro = macros_.find(text); macro != macros_.end()) {
      for (const ScriptWord& word : macro->second) expand(word.text, nesting + 1);
    } else if (const std::string changed = with_names_replaced(text); changed != text) {
      expand(changed, nesting + 1);
    } else {
      words.push_back({with_random_drawn(lowercase(text)), place_.line, place_.column});
    }
  }

  // Replaces the #defined names that are part of a word, as in `-angle` or `random[0,most]`.
  std::string with_names_replaced(std::string_view text) const {
    std::string result;
    while (!text.empty()) {
      const std::string name(text.substr(0, std::max<size_t>(text.find_first_of("+-/[], ;:"), 1)));
      const auto macro = macros_.find(name);
      result += macro != macros_.end() && macro->second.size() == 1 ? macro->second[0].text : name;
      text.remove_prefix(name.size());
    }
    return result;
  }

  std::string with_random_drawn(const std::string& text) {
    const size_t start = text.find("random[");
    if (start == std::string::npos) return text;
    const size_t end = text.find(']', start);
    const std::vector<double> range = numbers_in_brackets(text.substr(start, end - start + 1));
    if (range.size() != 2) throw InputError(place_, "expected two numbers, as in random[-1,1]");
    return with_random_drawn(fmt::format("{}{}{}", text.substr(0, start), random_.uniform(range[0], range[1]),
                                         text.substr(end + 1)));
  }

  Place place_;  // of the word that is being expanded
  Random random_;
  std::map<std::string, std::span<const ScriptWord>> macros_;
  size_t count_ = 0;
};

}  // namespace

std::vector<ScriptWord> script_words(const std::shared_ptr<const Source>& source, std::uint64_t seed,
                                     std::vector<std::string>& notes) {
  const std::vector<ScriptWord> written = written_words(source);
  Preprocessor preprocessor(source, seed);
  for (auto word = written.begin(); word != written.end();) {
    const std::string text = lowercase(word->text);
    if (text != "#define" && text != "#include") {
      preprocessor.add(*word++);
      continue;
    }
    const Place place{source, word->line, word->column};
    const auto end =
        std::find_if(word, written.end(), [&](const ScriptWord& next) { return next.line > place.line; });
    if (text == "#include") {
      notes.push_back(
          fmt::format("the #include of line {} is left out, as it is by Structure Synth", place.line));
    } else if (word + 1 == end) {
      throw InputError(place, "expected a name and its text, as in #define angle 30");
    } else {
      preprocessor.define(word[1].text, {word + 2, end});
    }
    word = end;
  }
  const ScriptWord last = written.empty() ? ScriptWord() : written.back();
  preprocessor.words.push_back({"", last.line, last.column + count_characters(last.text)});
  return std::move(preprocessor.words);
}

std::vector<double> numbers_in_brackets(std::string_view word) {
  const size_t open = word.find('[');
  if (open == std::string_view::npos || !word.ends_with(']')) return {};
  std::vector<double> numbers;
  for (std::string_view rest = word.substr(open + 1); !rest.empty();) {
    const std::string_view item = rest.substr(0, rest.find_first_of(" ,;]"));
    rest.remove_prefix(item.size() + 1);
    if (item.empty()) continue;
    const std::optional<double> number = parse_number(item);
    if (!number || std::abs(*number) > limits::kMagnitude.most) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace frond
