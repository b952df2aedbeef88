#include <fmt/core.h>

#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/formats/flame_parts.h"

namespace frond {

std::vector<double> flame_numbers(const XmlAttribute& attribute, size_t count) {
  std::vector<double> numbers;
  for (std::string_view rest = trimmed(attribute.value); !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find_first_of(" \t\n"));
    const std::optional<double> number = parse_number(word);
    if (!number || std::abs(*number) > static_cast<double>(limits::kMagnitude.most)) {
      throw FlameError{
          word, fmt::format("expected a number up to 1e15 in {}, found {}{}", quoted_text(attribute.name),
                            quoted_text(word), number ? "" : number_advice(word))};
    }
    numbers.push_back(*number);
    rest = trimmed(rest.substr(word.size()));
  }
  if (count != 0 && numbers.size() != count) {
    throw FlameError{attribute.value,
                     fmt::format("{} needs {} number{}, and has {}", quoted_text(attribute.name), count,
                                 count == 1 ? "" : "s", numbers.size())};
  }
  return numbers;
}

void read_flame_number(const XmlTag& tag, std::string_view name, double& target, double low, double high) {
  const XmlAttribute* attribute = tag.find(name);
  if (!attribute) return;
  target = flame_numbers(*attribute, 1)[0];
  if (target < low || target > high)
    throw FlameError{attribute->value, fmt::format("'{}' must be from {:g} to {:g}", name, low, high)};
}

double flame_number_or(const XmlTag& tag, std::string_view name, double otherwise, double low, double high) {
  read_flame_number(tag, name, otherwise, low, high);
  return otherwise;
}

std::string_view flame_word(const XmlTag& tag, std::string_view name) {
  const XmlAttribute* attribute = tag.find(name);
  return attribute ? trimmed(attribute->value) : "";
}

Color flame_color(const XmlAttribute& attribute) {
  const std::vector<double> c = flame_numbers(attribute, 3);
  return Color(Vec3(c[0], c[1], c[2]));
}

void enforce_on_flame(const Limit& limit, double amount, std::string_view where) {
  if (amount > static_cast<double>(limit.most))
    throw FlameError{where, fmt::format("the limit on {} is {}", limit.name, limit.most)};
}

}  // namespace frond
