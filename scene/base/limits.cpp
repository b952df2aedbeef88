#include "scene/base/limits.h"

#include <fmt/core.h>

namespace frond {

std::string past(const Limit& limit) {
  return fmt::format("past the limit on {}, which is {}", limit.name, limit.most);
}

void enforce(const Limit& limit, double amount, const Place& place) {
  if (amount <= static_cast<double>(limit.most)) return;
  throw InputError(place, fmt::format("{:.16g} is {}", amount, past(limit)));
}

}  // namespace frond
