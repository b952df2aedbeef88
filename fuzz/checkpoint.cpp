// The checkpoint reader.
#include "renderer/film/checkpoint.h"

#include <cstring>
#include <string>

#include "fuzz/fuzz.h"
#include "scene/base/hash.h"

using namespace frond;

namespace {

void attempt(std::string_view bytes) {
  try {
    const Checkpoint checkpoint = decode_checkpoint(bytes, "fuzz.checkpoint");
    fuzz::require(is_valid(checkpoint.film.layout()), "the layout is valid");
    fuzz::require(sample_counts(checkpoint.film).least >= 0, "no count of samples is negative");
  } catch (const InputError& error) {
    fuzz::require(std::strstr(error.what(), "fuzz.checkpoint") != nullptr, "an error names the file");
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  std::string bytes(fuzz::as_bytes(data, size));
  attempt(bytes);

  // No mutation would get past the header's checksum, so try it mended too.
  constexpr size_t kWord = sizeof(std::uint64_t);
  constexpr size_t kStart = 2 * kWord;
  constexpr size_t kLength = 14 * kWord;
  if (size < kStart + kLength + kWord) return 0;
  const std::uint64_t checksum = hash_bytes(std::string_view(bytes).substr(kStart, kLength));
  std::memcpy(&bytes[kStart + kLength], &checksum, kWord);
  attempt(bytes);
  return 0;
}
