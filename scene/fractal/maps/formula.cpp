#include "scene/fractal/maps/formula.h"

#include <fmt/core.h>
#include <muParser.h>

#include <bit>
#include <cmath>
#include <utility>

#include "scene/base/number.h"
#include "scene/base/text.h"

namespace frond {

namespace {

// muparser's own set of functions changes between its releases, and a scene must not.
constexpr std::pair<const char*, double (*)(double)> kOfOne[] = {
    {"sin", ::sin},     {"cos", ::cos},
    {"tan", ::tan},     {"asin", ::asin},
    {"acos", ::acos},   {"atan", ::atan},
    {"sinh", ::sinh},   {"cosh", ::cosh},
    {"tanh", ::tanh},   {"asinh", ::asinh},
    {"acosh", ::acosh}, {"atanh", ::atanh},
    {"exp", ::exp},     {"log", ::log},
    {"ln", ::log},      {"log2", ::log2},
    {"log10", ::log10}, {"sqrt", ::sqrt},
    {"cbrt", ::cbrt},   {"abs", ::fabs},
    {"floor", ::floor}, {"ceil", ::ceil},
    {"round", ::round}, {"sign", [](double x) { return x > 0 ? 1.0 : x < 0 ? -1.0 : 0.0; }}};
constexpr std::pair<const char*, double (*)(double, double)> kOfTwo[] = {
    {"atan2", ::atan2}, {"hypot", ::hypot},
    {"pow", ::pow},     {"min", ::fmin},
    {"max", ::fmax},    {"mod", [](double x, double y) { return x - y * std::floor(x / y); }}};

bool is_name_character(char c) {
  return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

// For muparser's operators that no other step stands for.
const std::map<mu::ECmdCode, double (*)(double, double)> kComparisons{
    {mu::cmLT, [](double a, double b) { return a < b ? 1.0 : 0.0; }},
    {mu::cmLE, [](double a, double b) { return a <= b ? 1.0 : 0.0; }},
    {mu::cmGT, [](double a, double b) { return a > b ? 1.0 : 0.0; }},
    {mu::cmGE, [](double a, double b) { return a >= b ? 1.0 : 0.0; }},
    {mu::cmEQ, [](double a, double b) { return a == b ? 1.0 : 0.0; }},
    {mu::cmNEQ, [](double a, double b) { return a != b ? 1.0 : 0.0; }},
    {mu::cmLAND, [](double a, double b) { return a != 0 && b != 0 ? 1.0 : 0.0; }},
    {mu::cmLOR, [](double a, double b) { return a != 0 || b != 0 ? 1.0 : 0.0; }}};

// Typeset signs, and the single ones that books print, as muparser spells them.
std::string spelling_of(char32_t typed, std::string_view before, std::string_view after) {
  const std::map<char32_t, std::string> typeset{{'\n', " "}, {U'×', "*"},  {U'·', "*"},  {U'∗', "*"},
                                                {U'∧', "^"}, {U'≤', "<="}, {U'≥', ">="}, {U'≠', "!="}};
  if (typeset.contains(typed)) return typeset.at(typed);
  const char sign = plain_character(typed) < 128 ? static_cast<char>(plain_character(typed)) : '\0';
  const bool is_single =
      std::string_view("=&|").find(sign) != std::string_view::npos && !after.starts_with(sign) &&
      (before.empty() || std::string_view("<>!=&|").find(before.back()) == std::string_view::npos);
  return std::string(is_single ? 2 : 1, sign);
}

struct PlainFormula {
  std::string text;
  std::vector<int> columns;  // where each character was typed, and then the end
};

// Refuses all that is not arithmetic.
PlainFormula validated_formula(std::string_view text, const Place& start, bool is_of_grammar) {
  const std::string_view signs = is_of_grammar ? " +-*/^().,<>=!&|" : " +-*/^().,";
  std::string plain;
  std::vector<int> columns;
  std::vector<Place> open;
  Place place = start;
  for (; !text.empty(); ++place.column) {
    const char32_t typed = take_character(text);
    const std::string spelling = spelling_of(typed, plain, text);
    const char sign = spelling[0];
    if (!is_name_character(sign) && signs.find(sign) == std::string_view::npos) {
      std::string shown;
      append_character(shown, typed);
      throw InputError(place,
                       fmt::format("{} has no meaning in a formula, which takes + - * / ^{} and functions",
                                   quoted_text(shown), is_of_grammar ? ", comparisons" : ""));
    }
    if (sign == '*' && plain.ends_with('*')) throw InputError(place, "write a power with '^'");
    if (sign == ',' && open.empty())
      throw InputError(
          place, "a comma stands only between a function's arguments; " + std::string(kDecimalCommaAdvice));
    if (sign == ')' && open.empty()) throw InputError(place, "this ')' closes nothing");
    if (sign == ')') open.pop_back();
    if (sign == '(') open.push_back(place);
    plain += spelling;
    columns.resize(plain.size(), place.column);
  }
  if (!open.empty())
    throw InputError(open.back(), "this '(' is not closed; a formula with a comma needs quotes");
  columns.push_back(place.column);
  return {is_of_grammar ? plain : lowercase(plain), columns};
}

std::string cause_of(const mu::ParserError& error, const FormulaScope& scope) {
  const std::string& token = error.GetToken();
  const std::string word(token.begin(), std::find_if_not(token.begin(), token.end(), is_name_character));
  std::vector<std::string_view> names(scope.variables.begin(), scope.variables.end());
  for (const auto& constant : scope.constants) names.emplace_back(constant.first);
  names.emplace_back("pi");
  const std::string known = alternatives(names);
  for (const auto& function : kOfOne) names.emplace_back(function.first);
  for (const auto& function : kOfTwo) names.emplace_back(function.first);
  switch (error.GetCode()) {
    case mu::ecUNASSIGNABLE_TOKEN:
      if (word.empty() || is_digit(word[0])) break;
      if (std::ranges::find(names, word) != names.end())
        return quoted_text(word) + " needs a '(' right after it";
      return "unknown name " + quoted_text(word) + " in a formula" +
             (word.size() > 2 ? suggestion(word, names) : "; expected " + known);
    case mu::ecUNEXPECTED_EOF:
    case mu::ecEMPTY_EXPRESSION:
      return "the formula ends too soon";
    case mu::ecTOO_FEW_PARAMS:
    case mu::ecTOO_MANY_PARAMS:
      return "the wrong number of arguments for " + quoted_text(word);
    case mu::ecUNEXPECTED_VAR:
    case mu::ecUNEXPECTED_VAL:
    case mu::ecUNEXPECTED_FUN:
      return "expected an operator, such as '*', before this";
    default:
      break;
  }
  return "this cannot stand here in a formula";
}

// Postfix code, whose variables point into `values`.
std::vector<mu::SToken> parsed_formula(std::string_view text, const Place& start, const FormulaScope& scope,
                                       std::vector<double>& values) {
  const auto [plain, columns] = validated_formula(text, start, scope.is_of_grammar);
  try {
    mu::Parser parser;
    parser.ClearConst();
    parser.ClearFun();
    for (const auto& [name, function] : kOfOne) parser.DefineFun(name, function);
    for (const auto& [name, function] : kOfTwo) parser.DefineFun(name, function);
    // Its shortcuts round the operands of && and || to whole numbers.
    parser.EnableOptimizer(!scope.is_of_grammar);
    std::map<std::string, double> constants = scope.constants;
    constants.insert({{"pi", kPi}, {"e", std::numbers::e}});
    for (size_t i = 0; i < values.size(); ++i) {
      constants.erase(scope.variables[i]);
      parser.DefineVar(scope.variables[i], &values[i]);
    }
    for (const auto& [name, value] : constants) parser.DefineConst(name, value);
    parser.SetExpr(plain);
    parser.Eval();
    const mu::ParserByteCode& code = parser.GetByteCode();
    return {code.GetBase(), code.GetBase() + code.GetSize()};
  } catch (const mu::ParserError& error) {
    Place place = start;
    place.column = columns[std::min(static_cast<size_t>(std::max(error.GetPos(), 0)), plain.size())];
    throw InputError(place, cause_of(error, scope));
  }
}

}  // namespace

unsigned Formulas::value_of(const Step& step) {
  const auto index = static_cast<unsigned>(std::ranges::find(steps_, step) - steps_.begin());
  if (index == steps_.size()) steps_.push_back(step);
  return variables_ + index;
}

void Formulas::add(std::string_view text, const Place& start, const FormulaScope& scope) {
  variables_ = static_cast<unsigned>(scope.variables.size());
  std::vector<double> variables(variables_);
  std::vector<unsigned> stack;
  const auto pop = [&] {
    const unsigned top = stack.back();
    stack.pop_back();
    return top;
  };
  // `a` holds the sign, since 0 and -0 compare equal.
  const auto constant = [&](double value) { return value_of({'c', std::signbit(value), 0, value}); };
  for (const mu::SToken& token : parsed_formula(text, start, scope, variables)) {
    const mu::ECmdCode code = token.Cmd;
    if (code == mu::cmEND) break;
    unsigned value = 0;
    if (code == mu::cmVAL) {
      value = constant(token.Val.data2);
    } else if (code == mu::cmVAR || (code >= mu::cmVARPOW2 && code <= mu::cmVARMUL)) {
      const unsigned axis = value = static_cast<unsigned>(token.Val.ptr - variables.data());
      for (int power = mu::cmVARPOW2; power <= code && code != mu::cmVARMUL; ++power)
        value = value_of({'*', value, axis});
      if (code == mu::cmVARMUL && token.Val.data != 1)
        value = value_of({'*', axis, constant(token.Val.data)});
      if (code == mu::cmVARMUL) value = value_of({'+', value, constant(token.Val.data2)});
    } else if (code == mu::cmFUNC && token.Fun.argc == 1) {
      value = value_of(
          {.operation = 'f', .a = pop(), .of_one = std::bit_cast<mu::fun_type1>(token.Fun.cb._pRawFun)});
    } else {
      const unsigned b = pop(), a = pop();
      if (code == mu::cmFUNC) {
        value = value_of({'g', a, b, 0, nullptr, std::bit_cast<mu::fun_type2>(token.Fun.cb._pRawFun)});
      } else if (kComparisons.contains(code)) {
        value = value_of({'g', a, b, 0, nullptr, kComparisons.at(code)});
      } else if (code == mu::cmPOW) {
        const bool squares =
            b >= variables_ && steps_[b - variables_] == Step{.operation = 'c', .constant = 2};
        value = value_of(squares ? Step{'*', a, a} : Step{'g', a, b, 0, nullptr, ::pow});
      } else {
        value = value_of({code == mu::cmADD   ? '+'
                          : code == mu::cmSUB ? '-'
                          : code == mu::cmMUL ? '*'
                                              : '/',
                          a, b});
      }
    }
    stack.push_back(value);
  }
  results_.push_back(pop());
}

template <class Take>
void Formulas::run(std::span<const double> variables, Take take) const {
  std::array<double, 256> few;  // left unset, for speed
  std::vector<double> many(variables_ + steps_.size() > few.size() ? variables_ + steps_.size() : 0);
  double* const values = many.empty() ? few.data() : many.data();
  values[0] = values[1] = 0;  // a constant's step reads these, even if there are no variables
  double* next = values;
  for (const double variable : variables) *next++ = variable;
  for (const Step& step : steps_) {
    const double a = values[step.a], b = values[step.b];
    switch (step.operation) {
      case '+':
        *next++ = a + b;
        break;
      case '-':
        *next++ = a - b;
        break;
      case '*':
        *next++ = a * b;
        break;
      case '/':
        *next++ = a / b;
        break;
      case 'f':
        *next++ = step.of_one(a);
        break;
      case 'g':
        *next++ = step.of_two(a, b);
        break;
      default:
        *next++ = step.constant;
    }
  }
  for (const unsigned result : results_) take(values[result]);
}

Vec3 Formulas::operator()(const Vec3& point) const {
  Vec3 image(0);
  run(std::array{point.x, point.y, point.z}, [&, axis = 0](double value) mutable { image[axis++] = value; });
  return image;
}

void Formulas::evaluate(std::span<const double> variables, std::vector<double>& results) const {
  results.clear();
  run(variables, [&](double value) { results.push_back(value); });
}

}  // namespace frond
