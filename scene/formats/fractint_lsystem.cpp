#include "scene/formats/fractint_lsystem.h"

#include <fmt/core.h>

#include <charconv>

#include "scene/formats/colors.h"
#include "scene/formats/entries.h"
#include "scene/formats/fractint.h"

namespace frond {
namespace {

constexpr Color kPlainLines(0.2f, 0.5f, 0.14f);  // of an entry that names no colour
constexpr int kFirstFractintColor = 15;          // white
constexpr std::string_view kTakesNumber = "\\/@c<>";

// A part of a line, and where it starts.
struct LinePart {
  std::string_view text;
  Place place;

  void skip(size_t bytes) {
    place.column += count_characters(text.substr(0, bytes));
    text.remove_prefix(bytes);
  }
  void skip_blanks() {
    text = text.substr(0, text.find_last_not_of(' ') + 1);
    skip(std::min(text.find_first_not_of(' '), text.size()));
  }
  // Up to the first of those characters.
  LinePart take_until(std::string_view ends) {
    const LinePart taken{text.substr(0, text.find_first_of(ends)), place};
    skip(taken.text.size());
    skip_blanks();
    return taken;
  }
};

std::optional<double> take_number(LinePart& word) {
  const std::string_view digits = word.text.substr(0, word.text.find_first_not_of("0123456789."));
  double number = 0;
  const bool is_read =
      std::from_chars(digits.data(), digits.data() + digits.size(), number).ec == std::errc();
  word.skip(digits.size());
  return is_read ? std::optional(number) : std::nullopt;
}

// The factor after an `@`: a number, perhaps after `i` for its inverse and `q` for its square root.
std::optional<double> take_factor(LinePart& word) {
  LinePart rest = word;
  const std::string_view marks = rest.text.substr(0, std::min<size_t>(rest.text.find_first_not_of("iq"), 2));
  rest.skip(marks.size());
  const std::optional<double> number = take_number(rest);
  if (!number) return std::nullopt;
  if (*number == 0) throw InputError(word.place, "the step cannot be multiplied by zero");
  word = rest;
  return std::pow(*number, (marks.find('q') < 2 ? 0.5 : 1) * (marks.find('i') < 2 ? -1 : 1));
}

// A symbol that takes a number always has one parameter. Without the number it does nothing.
void take_module(LinePart& word, Sentence& sentence) {
  using enum Command;
  static const std::map<char32_t, Command> commands{
      {'f', kDraw},       {'g', kMove},       {'+', kTurnLeft},   {'-', kTurnRight},
      {'|', kTurnBack},   {'d', kDrawSecond}, {'m', kMoveSecond}, {'\\', kTurnSecond},
      {'/', kTurnSecond}, {'!', kSwapSides},  {'@', kScaleStep},  {'c', kSetColor},
      {'<', kShiftColor}, {'>', kShiftColor}, {'[', kSave},       {']', kRestore}};
  const bool takes_number = kTakesNumber.find(word.text[0]) != std::string_view::npos;
  const char32_t symbol = take_character(word.text);
  ++word.place.column;
  Module& module =
      sentence.modules.emplace_back(Module{symbol, commands.contains(symbol) ? commands.at(symbol) : kNone,
                                           static_cast<std::uint32_t>(sentence.values.size())});
  if (!takes_number) return;
  const std::optional<double> number = symbol == '@' ? take_factor(word) : take_number(word);
  module.count = 1;
  sentence.values.push_back(number.value_or(0) * (symbol == '/' || symbol == '>' ? -1 : 1));
  if (!number) module.command = kNone;
}

// As in Fractint, a ']' too many ends the word, and the word's end closes what is open. Returns whether the
// brackets were balanced already.
bool balance(Sentence& sentence) {
  std::vector<Module>& modules = sentence.modules;
  size_t open = 0;
  for (size_t at = 0; at < modules.size(); ++at) {
    if (modules[at].command == Command::kSave) ++open;
    if (modules[at].command != Command::kRestore || open-- > 0) continue;
    modules.resize(at);
    return false;
  }
  modules.insert(modules.end(), open, {']', Command::kRestore});
  return open == 0;
}

// Fractint's turtle has two headings: one for F, G, + and -, and one for D, M, \ and /. A system that draws
// with only one is rewritten to use the first, since far more parts can then be shared.
void drop_second_heading(LSystem& system) {
  using enum Command;
  const std::map<Command, Command> as_first{{kDrawSecond, kDraw},     {kMoveSecond, kMove},
                                            {kTurnSecond, kTurnLeft}, {kTurnLeft, kNone},
                                            {kTurnRight, kNone},      {kTurnBack, kNone}};
  const bool has_first = system.uses({kDraw, kMove}), has_second = system.uses({kDrawSecond, kMoveSecond});
  LSystem::for_each_module(system, [&](Module& module) {
    if (!has_first && as_first.contains(module.command)) module.command = as_first.at(module.command);
    if (!has_second && module.command == kTurnSecond) module.command = kNone;
  });
}

class LSystemReader {
 public:
  LSystemReader(std::string name, const Place& place) : entry_{std::move(name), place} {}

  void add_line(const LinePart& line) {
    if (entry_.problem || line.text.empty()) return;
    try {
      read_line(line);
    } catch (const InputError& problem) {
      entry_.problem = problem;
    }
  }

  LSystemEntry finish() && {
    LSystem& system = entry_.system;
    bool is_balanced = balance(system.axiom);
    for (Production& production : system.productions) is_balanced &= balance(production.successor);
    if (!is_balanced)
      system.notes.emplace_back("the brackets of some word do not pair up: a ']' too many ends it");
    drop_second_heading(system);
    if (system.axiom.modules.empty()) fail("this entry has no 'Axiom'");
    if (turns_ == 0 && uses_angle()) fail("this entry turns, but has no 'Angle'");
    system.angle = 360 / std::max(turns_, 1.0);
    system.turns_back = std::floor(turns_ / 2);
    const bool has_colors = system.uses({Command::kSetColor, Command::kShiftColor});
    system.palette = has_colors ? vga_palette() : std::vector{kPlainLines};
    system.first_color = kFirstFractintColor;
    system.first_frame = rotation({0, 0, 1}, -90);
    system.code = {.name = entry_.name, .planar = true};
    return std::move(entry_);
  }

 private:
  void fail(const char* cause) {
    if (!entry_.problem) entry_.problem = InputError(entry_.place, cause);
  }

  bool uses_angle() const {
    bool found = false;
    LSystem::for_each_module(entry_.system, [&](const Module& module) {
      found |= module.command != Command::kNone &&
               (module.symbol == '+' || module.symbol == '-' || module.symbol == '|');
    });
    return found;
  }

  void read_line(LinePart line) {
    LinePart key = line.take_until(" =");
    const bool has_sign = line.text.starts_with('=');
    line.skip(has_sign ? 1 : 0);
    line.skip_blanks();
    LinePart word = line.take_until(" ");
    if (key.text == "angle") {
      const Place place = word.place;
      turns_ = std::floor(take_number(word).value_or(-1));
      if (turns_ < 0 || !word.text.empty())
        throw InputError(place, "expected a whole number: how many turns make a full circle");
    } else if (key.text == "axiom" || count_characters(key.text) == 1) {
      Sentence& sentence = key.text == "axiom" ? entry_.system.axiom = {} : successor_of(key);
      while (!word.text.empty()) take_module(word, sentence);
    } else {
      throw InputError(key.place, "expected 'Angle', 'Axiom', or a rule for one symbol, such as F=F+F");
    }
    if (!line.text.empty() && entry_.system.notes.empty())
      entry_.system.notes.push_back(
          fmt::format("a word ends at its first blank, so the rest of line {} is left out", line.place.line));
  }

  // A second production for a symbol carries on the first.
  Sentence& successor_of(LinePart key) {
    if (key.text == "[" || key.text == "]") throw InputError(key.place, "a bracket cannot be rewritten");
    const Place place = key.place;
    Sentence symbol;
    take_module(key, symbol);
    std::vector<Production>& productions = entry_.system.productions;
    const auto known = std::ranges::find(productions, symbol.modules[0], &Production::predecessor);
    if (known != productions.end()) return known->successor;
    enforce(limits::kRules, static_cast<double>(productions.size() + 1), place);
    return productions.emplace_back(Production{.predecessor = symbol.modules[0], .place = {place}}).successor;
  }

  LSystemEntry entry_;
  double turns_ = 0;  // to a full circle
};

// Also makes typeset characters plain. Each keeps its column.
std::string without_comment(std::string_view line) {
  std::string plain;
  while (!line.empty()) {
    const char32_t c = plain_character(printable(take_character(line)));
    if (c == ';') break;
    append_character(plain, c);
  }
  return plain;
}

}  // namespace

std::vector<LSystemEntry> parse_lsystems(std::string_view bytes, const std::string& file_name) {
  enforce(limits::kFileBytes, static_cast<double>(bytes.size()));
  Place place{decode_text(bytes, file_name, LegacyBytes::kLatin1)};
  std::vector<LSystemEntry> entries;
  std::optional<LSystemReader> open;
  const auto close = [&] {
    if (!open) return;
    LSystemEntry entry = std::move(*std::exchange(open, std::nullopt)).finish();
    const bool is_remark = entry.problem && (entry.name.empty() || lowercase(entry.name) == "comment");
    if (entry.name.empty()) entry.name = entry.system.code.name = fmt::format("line-{}", entry.place.line);
    if (!is_remark) entries.push_back(std::move(entry));
    enforce(limits::kEntries, static_cast<double>(entries.size()), place);
  };
  std::string before;  // the last line outside braces, which is the name if a '{' stands alone
  for (std::string_view rest = place.source->text; !rest.empty(); ++place.line) {
    const std::string written = without_comment(rest.substr(0, rest.find('\n')));
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
    const std::string lower = lowercase(written);
    LinePart line{lower, place};
    // In a word, braces are symbols like any other.
    const size_t brace = written.find('{');
    const bool is_heading =
        brace != std::string::npos && (!open || (brace < written.find('=') && brace < lower.find("axiom")));
    if (is_heading) {
      close();
      const std::string_view name = trimmed(std::string_view(written).substr(0, brace));
      open.emplace(std::string(name.empty() && trimmed(written) == "{" ? trimmed(before) : name), place);
      line.skip(brace + 1);
    }
    line.skip_blanks();
    if (!line.text.empty() || open) before = open ? "" : written;
    if (!open) continue;
    const bool closes = line.text.starts_with('}') ||
                        (line.text.ends_with('}') && line.text.find('{') == std::string_view::npos);
    if (closes) line.text = line.text.substr(0, line.text.find('}'));
    open->add_line(line);
    if (closes) close();
  }
  close();
  if (entries.empty())
    throw InputError({place.source},
                     "the file has no entry; expected `name {`, then 'Angle', 'Axiom' and rules, then `}`");
  return entries;
}

const LSystemEntry& find_entry(std::span<const LSystemEntry> entries, const std::optional<std::string>& name,
                               const Place& asked_at) {
  return choose_entry(entries, name, asked_at);
}

}  // namespace frond
