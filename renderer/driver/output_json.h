// What --json prints.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>

namespace frond {

using OutputJson = nlohmann::ordered_json;

template <class T>
OutputJson value_or_null(const std::optional<T>& value) {
  return value ? OutputJson(*value) : OutputJson();
}

inline std::string json_text(const OutputJson& json) {
  return json.dump(2, ' ', false, OutputJson::error_handler_t::replace) + '\n';
}

}  // namespace frond
