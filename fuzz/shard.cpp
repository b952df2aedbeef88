// The reader of the shards and crops that `render merge` takes.
#include <cstring>

#include "fuzz/fuzz.h"
#include "renderer/image/part_file.h"

using namespace frond;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  try {
    const Part part = decode_part(fuzz::as_bytes(data, size), "fuzz.exr");
    fuzz::require(is_valid(part.film.layout()), "the layout is valid");
  } catch (const InputError& error) {
    fuzz::require(std::strstr(error.what(), "fuzz.exr") != nullptr, "an error names the file");
  }
  return 0;
}
