// The scene reader. After a byte 1, the rest of the input is also tried as `--set` and as `--sweep`.
#include <algorithm>
#include <cmath>

#include "fuzz/fuzz.h"
#include "scene/base/assets.h"
#include "scene/base/files.h"
#include "scene/yaml/load.h"

using namespace frond;

// Stands in for the library's, so that a made-up path opens no real file.
std::string frond::read_file(const std::filesystem::path& /*file*/, const Limit& /*limit*/,
                             const Place& /*named_at*/) {
  return std::string(asset("codes.ifs"));
}

namespace {

bool is_finite(const Map& map) { return std::isfinite(max_component(absolute(map({1, 1, 1})))); }

void check(const Object& object) {
  const GeometrySpec& spec = object.spec;
  const Code& code = object.fractal.code();
  fuzz::require(is_nonlinear(code) || std::all_of(code.maps.begin(), code.maps.end(), is_finite),
                "maps are finite");
  fuzz::require(is_finite(spec.transform) && is_finite(inverse(spec.transform)),
                "a transform has an inverse");
  fuzz::require(code.probabilities.empty() || code.probabilities.size() == code.maps.size(),
                "one probability a map");
  for (const Rule& rule : code.rules) fuzz::require(rule.map < std::ssize(code.maps), "a rule's map exists");
  for (const size_t material_id : spec.coloring.entries) {
    fuzz::require(material_id < std::max<size_t>(object.palette.size(), 1), "a paint is in the palette");
  }
}

template <class Read>
void attempt(Read read) {
  try {
    read();
  } catch (const InputError& error) {
    fuzz::require(error.place().source != nullptr, "an error has a place");
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  const std::string_view bytes = fuzz::as_bytes(data, size);
  const size_t cut = bytes.find('\1');
  std::vector<std::string> overrides;
  if (cut != std::string_view::npos) {
    overrides.emplace_back(bytes.substr(cut + 1));
    attempt([&] { parse_sweep(overrides[0]); });
  }
  attempt([&] {
    for (const Object& object : parse_scene(bytes.substr(0, cut), "fuzz.yaml", {}, overrides).objects)
      check(object);
  });
  return 0;
}
