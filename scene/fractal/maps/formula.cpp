#include "scene/fractal/maps/formula.h"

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

// Turns typeset signs, such as a true minus, into ASCII, and refuses all that is not arithmetic. Each
// character keeps its column, so that muparser's errors can be placed.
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

// Postfix code, whose variables point into `point`.
std::vector<mu::SToken> parsed_formula(const std::string& text, const Place& start, Vec3& point) {
  const std::string plain = validated_formula(text, start);
  try {
    mu::Parser parser;
    parser.ClearConst();
    parser.ClearFun();
    for (const auto& [name, function] : kOfOne) parser.DefineFun(name, function);
    for (const auto& [name, function] : kOfTwo) parser.DefineFun(name, function);
    parser.DefineConst("pi", kPi);
    parser.DefineConst("e", std::numbers::e);
    parser.DefineVar("x", &point.x);
    parser.DefineVar("y", &point.y);
    parser.DefineVar("z", &point.z);
    parser.SetExpr(plain);
    parser.Eval();
    const mu::ParserByteCode& code = parser.GetByteCode();
    return {code.GetBase(), code.GetBase() + code.GetSize()};
  } catch (const mu::ParserError& error) {
    Place place = start;
    place.column += std::clamp(error.GetPos(), 0, static_cast<int>(plain.size()));
    throw InputError(place, cause_of(error));
  }
}

}  // namespace

unsigned Formulas::value_of(const Step& step) {
  const auto index = static_cast<unsigned>(std::ranges::find(steps_, step) - steps_.begin());
  if (index == steps_.size()) steps_.push_back(step);
  return 3 + index;
}

void Formulas::add(const std::string& text, const Place& start) {
  Vec3 point(0);
  std::vector<unsigned> stack;
  const auto pop = [&] {
    const unsigned top = stack.back();
    stack.pop_back();
    return top;
  };
  // `a` holds the sign, since 0 and -0 compare equal.
  const auto constant = [&](double value) { return value_of({'c', std::signbit(value), 0, value}); };
  for (const mu::SToken& token : parsed_formula(text, start, point)) {
    const mu::ECmdCode code = token.Cmd;
    if (code == mu::cmEND) break;
    unsigned value = 0;
    if (code == mu::cmVAL) {
      value = constant(token.Val.data2);
    } else if (code == mu::cmVAR || (code >= mu::cmVARPOW2 && code <= mu::cmVARMUL)) {
      const unsigned axis = value = token.Val.ptr == &point.x ? 0 : token.Val.ptr == &point.y ? 1 : 2;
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
      } else if (code == mu::cmPOW) {
        const bool squares = b >= 3 && steps_[b - 3] == Step{.operation = 'c', .constant = 2};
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

Vec3 Formulas::operator()(const Vec3& point) const {
  std::array<double, 256> few;  // left unset, for speed
  std::vector<double> many(3 + steps_.size() > few.size() ? 3 + steps_.size() : 0);
  double* const values = many.empty() ? few.data() : many.data();
  double* next = values;
  for (const double coordinate : {point.x, point.y, point.z}) *next++ = coordinate;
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
  Vec3 image(0);
  for (int axis = 0; const unsigned result : results_) image[axis++] = values[result];
  return image;
}

}  // namespace frond
