// Numbers as the stored formats hold them: eight bytes each, the lowest first.
#pragma once

#include <bit>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

namespace frond {

static_assert(std::endian::native == std::endian::little, "stored numbers are copied as they lie in memory");

template <class T>
std::string_view bytes_of(std::span<T> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

template <class... Numbers>
std::string pack_words(Numbers... numbers) {
  const std::initializer_list<std::uint64_t> words{static_cast<std::uint64_t>(numbers)...};
  return std::string(bytes_of(std::span(words)));
}

}  // namespace frond
