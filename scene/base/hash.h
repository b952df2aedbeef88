// A checksum that stored files can rely on: XXH3, whose value is fixed by its specification.
#pragma once

#include <cstdint>
#include <string_view>

namespace frond {

// Pass an earlier result as `seed` to hash several parts as one.
std::uint64_t hash_bytes(std::string_view bytes, std::uint64_t seed = 0);

}  // namespace frond
