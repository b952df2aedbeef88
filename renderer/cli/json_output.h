// What --json prints.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "renderer/cli/console.h"

namespace frond {

using OutputJson = nlohmann::ordered_json;

template <class T>
OutputJson value_or_null(const std::optional<T>& value) {
  return value ? OutputJson(*value) : OutputJson();
}

inline void print_json(const OutputJson& json) {
  print_output(json.dump(2, ' ', false, OutputJson::error_handler_t::replace) + '\n');
}

}  // namespace frond
