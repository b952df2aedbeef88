#include "scene/formats/lsystem_notation.h"

#include <fmt/core.h>

#include "scene/base/number.h"
#include "scene/base/text.h"

namespace frond {
namespace {

Command book_command(char32_t symbol) {
  using enum Command;
  static const std::map<char32_t, Command> commands{
      {'F', kDraw},        {'f', kMove},       {'+', kTurnLeft},   {'-', kTurnRight},  {'&', kPitchDown},
      {'^', kPitchUp},     {'\\', kRollLeft},  {'/', kRollRight},  {'|', kTurnAround}, {'$', kLevel},
      {'!', kSetWidth},    {'\'', kSetColor},  {'[', kSave},       {']', kRestore},    {'%', kCut},
      {'{', kOpenPolygon}, {'.', kMarkCorner}, {'}', kFillPolygon}};
  const auto found = commands.find(symbol);
  return found == commands.end() ? kNone : found->second;
}

std::u32string plain_characters(std::string_view text) {
  std::u32string plain;
  while (!text.empty()) {
    const char32_t c = plain_character(printable(take_character(text)));
    plain += c == U'∧' ? U'^' : c == U'’' || c == U'′' ? U'\'' : c == U'∗' ? U'*' : c;
  }
  return plain;
}

// Some of the characters of a rule.
struct RuleText {
  std::u32string_view text;
  size_t start = 0;  // in the rule

  Place place(size_t at = 0) const { return {nullptr, 1, static_cast<int>(start + at) + 1}; }
  RuleText part(size_t from, size_t to = std::u32string_view::npos) const {
    return {text.substr(from, to - from), start + from};
  }
  std::string utf8() const {
    std::string bytes;
    for (const char32_t c : text) append_character(bytes, c);
    return bytes;
  }
  // The book writes `*` for a context or a condition that there is none of.
  bool is_absent() const { return trimmed(utf8()).empty() || trimmed(utf8()) == "*"; }

  // Outside all parentheses.
  std::optional<size_t> find(std::u32string_view sign) const {
    int open = 0;
    for (size_t at = 0; at < text.size(); ++at) {
      if (open == 0 && text.substr(at).starts_with(sign)) return at;
      open = std::max(open + (text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0), 0);
    }
    return std::nullopt;
  }

  // Gives what follows the sign, and keeps what comes before it.
  std::optional<RuleText> split_off(std::u32string_view sign) {
    const std::optional<size_t> at = find(sign);
    if (!at) return std::nullopt;
    return std::exchange(*this, part(0, *at)).part(*at + sign.size());
  }
};

void check_pairs(const RuleText& word, char open, char close) {
  std::vector<size_t> opened;
  for (size_t at = 0; at < word.text.size(); ++at) {
    if (word.text[at] == static_cast<char32_t>(open)) opened.push_back(at);
    if (word.text[at] != static_cast<char32_t>(close)) continue;
    if (opened.empty()) throw InputError(word.place(at), fmt::format("this '{}' closes nothing", close));
    opened.pop_back();
  }
  if (opened.empty()) return;
  throw InputError(word.place(opened.back()),
                   fmt::format("this '{}' is not closed{}", open,
                               open == '(' ? "; a rule with a comma needs quotes" : ""));
}

// Calls `take` with each parameter.
template <class Take>
std::vector<Module> modules_of(const RuleText& word, Take take) {
  std::vector<Module> modules;
  std::uint32_t parameters = 0;
  for (size_t at = 0; at < word.text.size(); ++at) {
    const char32_t symbol = word.text[at];
    if (symbol == ' ') continue;
    if (symbol != '(') {
      modules.push_back({symbol, book_command(symbol), parameters});
      continue;
    }
    if (modules.empty() || modules.back().count > 0 || modules.back().symbol == '[' ||
        modules.back().symbol == ']')
      throw InputError(word.place(at), "parameters must follow a symbol, as in F(2)");
    const size_t end = at + 1 + *word.part(at + 1).find(U")");
    for (std::optional rest = word.part(at + 1, end); rest; ++parameters, ++modules.back().count) {
      RuleText parameter = *rest;
      rest = parameter.split_off(U",");
      take(parameter);
    }
    at = end;
  }
  return modules;
}

std::vector<Module> parse_word(const RuleText& word, const FormulaScope& scope, Formulas& values) {
  check_pairs(word, '[', ']');
  return modules_of(word, [&](const RuleText& value) { values.add(value.utf8(), value.place(), scope); });
}

// Adds the names of its parameters to the scope.
std::vector<Module> parse_pattern(const RuleText& pattern, FormulaScope& scope) {
  return modules_of(pattern, [&](const RuleText& parameter) {
    const std::string name(trimmed(parameter.utf8()));
    const Place place =
        parameter.place(std::min(parameter.text.find_first_not_of(' '), parameter.text.size()));
    if (!is_formula_name(name))
      throw InputError(place,
                       "expected a name for the parameter; to ask for a value, write a condition, as in A(t) "
                       ": t == 0 -> ...");
    if (std::ranges::count(scope.variables, name) > 0)
      throw InputError(place, fmt::format("another parameter of this rule is named {}", quoted_text(name)));
    scope.variables.push_back(name);
  });
}

void parse_head(RuleText head, FormulaScope& scope, Production& production) {
  const std::optional<RuleText> condition = head.split_off(U":");
  const std::optional<RuleText> right = head.split_off(U">");
  if (const std::optional<RuleText> middle = head.split_off(U"<")) {
    if (const size_t bracket = head.text.find_first_of(U"[]"); bracket != std::u32string_view::npos)
      throw InputError(head.place(bracket), "a left context has no brackets: it is the way down to the root");
    if (!head.is_absent()) production.left = parse_pattern(head, scope);
    head = *middle;
  }
  const std::vector<Module> own = parse_pattern(head, scope);
  const size_t first = std::min(head.text.find_first_not_of(' '), head.text.size());
  if (own.size() != 1)
    throw InputError(
        head.place(first),
        "a rule rewrites one symbol, which is one character; for its neighbours, write A < B > C -> ...");
  if (std::u32string_view(U"[]%").find(own[0].symbol) != std::u32string_view::npos)
    throw InputError(head.place(first), "'[', ']' and '%' cannot be rewritten");
  production.predecessor = own[0];
  if (right && !right->is_absent()) production.right = parse_pattern(*right, scope);
  if (condition && !condition->is_absent())
    production.condition.add(condition->utf8(), condition->place(), scope);
}

}  // namespace

Sentence parse_axiom(std::string_view text, const Constants& constants) {
  const std::u32string plain = plain_characters(text);
  const RuleText word{plain};
  check_pairs(word, '(', ')');
  Formulas values;
  Sentence axiom{parse_word(word, {{}, constants, true}, values)};
  values.evaluate({}, axiom.values);
  if (!std::ranges::all_of(axiom.values, [](double value) { return std::isfinite(value); }))
    throw InputError(word.place(), "a parameter of the axiom is not a number; look for a division by zero");
  return axiom;
}

Production parse_production(std::string_view text, const Constants& constants) {
  const std::u32string plain = plain_characters(text);
  RuleText head{plain};
  check_pairs(head, '(', ')');
  std::optional<RuleText> successor = head.split_off(U"->");
  if (!successor) successor = head.split_off(U"→");
  if (!successor)
    throw InputError(head.place(head.find(U"=").value_or(0)), "a rule needs an arrow, as in F -> F[+F]F");
  Production production;
  FormulaScope scope{{}, constants, true};
  parse_head(head, scope, production);
  if (const std::optional<size_t> arrow = successor->find(U"->"))
    throw InputError(successor->place(*arrow), "a rule has one arrow; give each rule as an item of the list");
  const std::optional<RuleText> chance = successor->split_off(U":");
  production.successor.modules = parse_word(*successor, scope, production.values);
  if (chance) production.chance.add(chance->utf8(), chance->place(), scope);
  return production;
}

std::u32string symbols_in(std::string_view text) {
  std::u32string symbols = plain_characters(text);
  std::erase(symbols, U' ');
  return symbols;
}

bool is_formula_name(std::string_view name) {
  return !name.empty() && !is_digit(name[0]) &&
         lowercase(name).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == std::string::npos;
}

}  // namespace frond
