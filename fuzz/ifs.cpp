// The .ifs reader. Whatever it accepts must come back the same from the writer.
#include "fuzz/fuzz.h"
#include "scene/formats/fractint.h"

using namespace frond;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  std::vector<IfsEntry> entries;
  try {
    entries = parse_ifs(fuzz::as_bytes(data, size), "fuzz.ifs");
  } catch (const InputError&) {
    return 0;
  }
  for (const IfsEntry& entry : entries) {
    fuzz::require(entry.problem.has_value() == entry.code.maps.empty(), "an entry has maps or a problem");
    if (entry.problem) continue;
    const std::vector<IfsEntry> again = parse_ifs(format_ifs(std::span(&entry.code, 1)), "again.ifs");
    fuzz::require(again.size() == 1 && again[0].code.maps == entry.code.maps, "written maps read back");
  }
  return 0;
}
