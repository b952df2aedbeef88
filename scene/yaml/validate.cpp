#include "scene/yaml/validate.h"

#include <fmt/core.h>

#include <optional>
#include <utility>
#include <vector>

#include "scene/base/limits.h"
#include "scene/base/text.h"

namespace frond::yaml {
namespace {

// Whether a comment, after its '#', holds just a colour.
bool is_lost_color(std::string_view comment) {
  const size_t digits = std::min(comment.find_first_not_of("0123456789abcdefABCDEF"), comment.size());
  if (digits != 3 && digits != 6) return false;
  const std::string_view rest = trimmed(comment.substr(digits));
  if (rest.empty() || rest[0] == '#') return digits == 6;  // three letters may well be a word
  return rest[0] == ',' || rest[0] == ']' || rest[0] == '}';
}

class Validator {
 public:
  Validator(std::string_view text, const Place& start)
      : rest_(text), place_(start), is_argument_(start.column > 1) {}

  std::string run() && {
    while (!rest_.empty()) line();
    if (!brackets_.empty()) {
      throw InputError(brackets_.back().place,
                       fmt::format("this '{}' is never closed", brackets_.back().sign));
    }
    return std::move(clean_);
  }

 private:
  struct Bracket {
    char sign;
    Place place;
  };

  // The character that many ahead, with the end of the text as a line end.
  char32_t peek(int ahead = 0) const {
    std::string_view text = rest_;
    char32_t c = 0;
    for (int i = 0; i <= ahead; ++i) c = text.empty() ? U'\n' : take_character(text);
    // A Chinese keyboard's comma.
    if (c == 0xff0c && !brackets_.empty()) return ',';
    return is_blank(c) ? U' ' : c;
  }
  bool is_gap(int ahead) const { return peek(ahead) == ' ' || peek(ahead) == '\n'; }
  std::string_view rest_of_line() const { return rest_.substr(0, rest_.find('\n')); }

  void append(char32_t c) {
    append_character(clean_, c);
    enforce(limits::kSceneBytes, static_cast<double>(clean_.size()), place_);
  }

  void copy(bool verbatim = false) {
    const char32_t plain = peek();
    const char32_t c = take_character(rest_);
    if (c == kUnknownCharacter) {
      throw InputError(place_, "this character is in an unknown encoding; save the text as UTF-8");
    }
    if (plain < ' ' || plain == 0x7f) throw InputError(place_, "a control character cannot stand here");
    if (c == 0xff1a && !verbatim) throw InputError(place_, "this colon is a full-width one; type ': '");
    append(verbatim ? c : plain);
    ++place_.column;
  }

  void line() {
    if (place_.column == 1) line_start();
    while (peek() != '\n') token();
    line_end();
    if (std::exchange(block_follows_, false)) block_scalar();
  }

  void line_end() {
    if (rest_.empty()) return;
    line_begin_ = clean_.size() + 1;
    rest_.remove_prefix(1);
    append('\n');
    ++place_.line;
    place_.column = 1;
  }

  // The lines under a '|' or a '>' are text, whatever they hold.
  void block_scalar() {
    const Place start = place_;
    const size_t before = rest_.size();
    size_t least = owner_indent_ ? *owner_indent_ + 1 : 0;
    for (bool first = true; !rest_.empty(); line_end()) {
      const size_t indent = rest_of_line().find_first_not_of(' ');
      if (indent < least) return;
      if (indent != std::string_view::npos && std::exchange(first, false)) least = indent;
      while (peek() != '\n') copy(true);
      enforce(limits::kValueBytes, static_cast<double>(before - rest_.size()), start);
    }
  }

  void line_start() {
    if ((rest_.starts_with("---") || rest_.starts_with("...")) && is_gap(3)) {
      if (tokens_ > 0) {
        if (!document_end_) document_end_ = place_;
        rest_.remove_prefix(3);
        place_.column += 3;
      } else {
        for (int i = 0; i < 3; ++i) copy();
      }
      return;
    }
    if (rest_.starts_with("%YAML") && tokens_ == 0) rest_.remove_prefix(rest_of_line().size());
    std::optional<Place> tab;
    while (peek() == ' ') {
      if (rest_[0] == '\t' && !tab) tab = place_;
      copy();
    }
    if (tab && brackets_.empty() && peek() != '\n' && peek() != '#') {
      throw InputError(*tab, "a tab cannot indent YAML; indent with spaces");
    }
  }

  void token() {
    const char32_t c = peek();
    if (c == ' ') return copy();
    if (c == '#') return comment();
    if (document_end_)
      throw InputError(*document_end_, "a second document starts here, but a file holds one scene");
    const Place start = place_;
    const bool after_quote = last_ == '"' || last_ == '\'';
    last_ = c;
    if (c == ']' || c == '}') return close(static_cast<char>(c));
    if (c == ':' && (is_gap(1) || after_quote)) {
      owner_indent_ = value_indent_;
      return copy();
    }
    if (c == ',' && !brackets_.empty()) {
      enforce(limits::kValues, ++commas_, start);
      return copy();
    }
    if (c == '-' && is_gap(1)) {
      ++tokens_;
      owner_indent_ = clean_.size() - line_begin_;
      return copy();
    }
    enforce(limits::kValues, ++tokens_, start);
    const size_t before = rest_.size();
    value_indent_ = clean_.size() - line_begin_;
    block_follows_ = (c == '|' || c == '>') && brackets_.empty();
    value(c);
    enforce(limits::kValueBytes, static_cast<double>(before - rest_.size()), start);
  }

  void value(char32_t first) {
    if (first == '"' || first == '\'') return quote(first);
    if (first >= 0x2018 && first <= 0x201e)
      throw InputError(place_, "this quote is a curly one; type a straight \"");
    if (rest_.starts_with("```")) throw InputError(place_, "this is a Markdown fence; delete the line");
    if (first == '[' || first == '{') {
      brackets_.push_back({static_cast<char>(first), place_});
      enforce(limits::kNesting, static_cast<double>(brackets_.size()), place_);
      return copy();
    }
    // An anchor, an alias or a tag is one word. A plain value may have blanks in it.
    const bool is_word = first == '&' || first == '*' || first == '!';
    last_ = first == '&' ? U':' : U'a';
    copy();
    while (!ends_plain() && !(is_word && is_gap(0))) copy();
  }

  bool ends_plain() const {
    const char32_t c = peek();
    if (c == '\n' || (c == ':' && is_gap(1)) || (c == ' ' && peek(1) == '#')) return true;
    return !brackets_.empty() && (c == ',' || c == '[' || c == ']' || c == '{' || c == '}');
  }

  void quote(char32_t sign) {
    const Place start = place_;
    copy();
    while (peek() != '\n') {
      const char32_t c = peek();
      const bool escapes = sign == '"' ? c == '\\' && peek(1) != '\n' : c == sign && peek(1) == sign;
      copy(true);
      if (escapes) {
        copy(true);
      } else if (c == sign) {
        return;
      }
    }
    throw InputError(start, "this quote is not closed on its line");
  }

  void close(char sign) {
    if (brackets_.empty()) throw InputError(place_, fmt::format("this '{}' closes nothing", sign));
    const Bracket& open = brackets_.back();
    if ((open.sign == '[') != (sign == ']')) {
      throw InputError(place_, fmt::format("this '{}' does not close the '{}' at line {}, column {}", sign,
                                           open.sign, open.place.line, open.place.column));
    }
    brackets_.pop_back();
    copy();
  }

  void comment() {
    const std::string_view text = rest_of_line();
    const bool value_is_due = last_ == ':' || last_ == ',' || last_ == '[' || last_ == '-';
    const bool is_whole_value = tokens_ == 0 && is_argument_;
    if ((value_is_due || is_whole_value) && is_lost_color(text.substr(1))) {
      throw InputError(place_,
                       fmt::format("'#' starts a comment in YAML, so quote the colour: \"{}\"",
                                   text.substr(0, text.find_first_not_of("0123456789abcdefABCDEF", 1))));
    }
    rest_.remove_prefix(text.size());
  }

  std::string_view rest_;
  Place place_;       // of rest_
  bool is_argument_;  // the text follows a PATH=
  std::string clean_;
  std::vector<Bracket> brackets_;
  std::optional<Place> document_end_;
  char32_t last_ = 0;                   // stands for the last token
  size_t line_begin_ = 0;               // in clean_
  size_t value_indent_ = 0;             // of the last value or key
  std::optional<size_t> owner_indent_;  // of the last key or '-'
  bool block_follows_ = false;
  int tokens_ = 0;
  int commas_ = 0;
};

}  // namespace

std::string validated(std::string_view text, const Place& start) { return Validator(text, start).run(); }

}  // namespace frond::yaml
