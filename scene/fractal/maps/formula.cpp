#include "scene/fractal/maps/formula.h"

#include <muParser.h>
#include <tbb/enumerable_thread_specific.h>

#include <cmath>
#include <vector>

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

// With the signs that people paste, such as a true minus, as the ASCII ones. Each character stays in its
// place.
std::string validated_formula(std::string_view text, const Place& start) {
  std::string plain;
  std::vector<Place> open;
  for (Place place = start; !text.empty(); ++place.column) {
    const char32_t typed = take_character(text);
    const char32_t c = is_blank(typed) || typed == '\n' ? U' '
                       : typed == U'×' || typed == U'·' ? U'*'
                                                        : plain_character(typed);
    const char sign = c < 128 ? static_cast<char>(c) : '\0';
    if (!is_name_character(sign) && std::string_view(" +-*/^().,").find(sign) == std::string_view::npos) {
      std::string shown;
      append_character(shown, typed);
      throw InputError(
          place, quoted_text(shown) + " has no meaning in a formula, which takes + - * / ^ and functions");
    }
    if (sign == '*' && plain.ends_with('*')) throw InputError(place, "write a power with '^'");
    if (sign == ',' && open.empty())
      throw InputError(
          place, "a comma stands only between a function's arguments; " + std::string(kDecimalCommaAdvice));
    if (sign == ')' && open.empty()) throw InputError(place, "this ')' closes nothing");
    if (sign == ')') open.pop_back();
    if (sign == '(') open.push_back(place);
    plain += sign;
  }
  if (!open.empty())
    throw InputError(open.back(), "this '(' is not closed; a formula with a comma needs quotes");
  return lowercase(plain);
}

std::string cause_of(const mu::ParserError& error) {
  const std::string& token = error.GetToken();
  const std::string word(token.begin(), std::find_if_not(token.begin(), token.end(), is_name_character));
  std::vector<std::string_view> names{"x", "y", "z", "pi"};
  for (const auto& function : kOfOne) names.emplace_back(function.first);
  for (const auto& function : kOfTwo) names.emplace_back(function.first);
  switch (error.GetCode()) {
    case mu::ecUNASSIGNABLE_TOKEN:
      if (word.empty() || is_digit(word[0])) break;
      if (std::ranges::find(names, word) != names.end())
        return quoted_text(word) + " needs a '(' right after it";
      return "unknown name " + quoted_text(word) + " in a formula" +
             (word.size() > 2 ? suggestion(word, names) : "; expected x, y, z or pi");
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

}  // namespace

struct FormulaParser {
  Vec3 point{0};
  mu::Parser parser;

  explicit FormulaParser(const std::string& text) {
    parser.ClearConst();
    parser.ClearFun();
    for (const auto& [name, function] : kOfOne) parser.DefineFun(name, function);
    for (const auto& [name, function] : kOfTwo) parser.DefineFun(name, function);
    parser.DefineConst("pi", kPi);
    parser.DefineConst("e", std::numbers::e);
    parser.DefineVar("x", &point.x);
    parser.DefineVar("y", &point.y);
    parser.DefineVar("z", &point.z);
    parser.SetExpr(text);
  }
};

struct Formula::Evaluators {
  tbb::enumerable_thread_specific<FormulaParser> each;
};

Formula::Formula(const std::string& text, const Place& start) : text_(validated_formula(text, start)) {
  evaluators_ =
      std::make_shared<Evaluators>(tbb::enumerable_thread_specific<FormulaParser>(std::string(text_)));
  try {
    evaluators_->each.local().parser.Eval();
  } catch (const mu::ParserError& error) {
    Place place = start;
    place.column += std::clamp(error.GetPos(), 0, static_cast<int>(text_.size()));
    throw InputError(place, cause_of(error));
  }
}

double Formula::operator()(const Vec3& point) const {
  FormulaParser& evaluator = evaluators_->each.local();
  evaluator.point = point;
  return evaluator.parser.Eval();
}

}  // namespace frond
