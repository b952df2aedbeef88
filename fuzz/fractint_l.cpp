// The reader of Fractint's .l files.
#include "fuzz/grammar.h"
#include "scene/formats/fractint_lsystem.h"

using namespace frond;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  try {
    for (LSystemEntry& entry : parse_lsystems(fuzz::as_bytes(data, size), "fuzz.l")) {
      fuzz::require(!entry.problem || entry.problem->place().source, "a problem has a place");
      entry.system.depth = fuzz::small_depth(entry.system);
      if (!entry.problem) fuzz::check_derivation(entry.system);
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
