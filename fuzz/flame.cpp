// The flame reader. Whatever it accepts must be safe to iterate.
#include "fuzz/fuzz.h"
#include "scene/formats/flame_file.h"
#include "scene/fractal/flame/chaos_game.h"

using namespace frond;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  std::vector<FlameEntry> entries;
  try {
    entries = parse_flames(fuzz::as_bytes(data, size), "fuzz.flame");
  } catch (const InputError&) {
    return 0;
  }
  const FlameEntry& entry = entries.front();
  if (entry.problem) {
    fuzz::require(entry.problem->what()[0] != 0 && entry.problem->place().source, "a problem has a place");
    return 0;
  }
  for_each_flame_point(entry.flame, 10, [](const Vec3&, size_t shade) {
    fuzz::require(shade < kFlameShades, "a shade is in the palette");
  });
  return 0;
}
