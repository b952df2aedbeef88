#include "scene/base/limits.h"

#include <fmt/core.h>

namespace frond {

void enforce(const Limit& limit, double amount, const Place& place) {
  if (amount <= static_cast<double>(limit.most)) return;
  throw InputError(
      place, fmt::format("{:.16g} is past the limit on {}, which is {}", amount, limit.name, limit.most));
}

}  // namespace frond
