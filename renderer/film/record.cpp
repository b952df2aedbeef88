#include "renderer/film/record.h"

#include <fmt/format.h>

#include "renderer/film/layout.h"
#include "renderer/film/packing.h"
#include "scene/base/hash.h"
#include "scene/casters.h"

namespace frond {

Record record_for(const Scene& scene) {
  return {.version = program_version(),
          .scene = scene.provenance.text,
          .overrides = fmt::to_string(fmt::join(scene.provenance.overrides, "\n")),
          .fingerprint = fingerprint(scene),
          .samples = scene.image.samples,
          .tone = tone_for(scene.image),
          .denoise = scene.image.denoise};
}

std::uint64_t fingerprint(const Scene& scene) {
  const ImageSettings& image = scene.image;
  const Aovs aovs = layout_for(scene).aovs;
  const auto bits = [](std::optional<double> value) {
    return std::bit_cast<std::uint64_t>(value.value_or(-1));
  };
  const std::uint64_t first = hash_bytes(pack_words(
      scene.provenance.digest, image.width, image.height, image.bounces, image.shading, image.filter,
      image.seed, bits(image.noise), bits(image.clamp), aovs.albedo, aovs.normal, aovs.depth));
  // A scene whose light is as it was before there were caustics keeps the fingerprint that it had.
  const bool differs = image.caustics != Caustics::kFromCameraOnly && image.shading == Shading::kPath &&
                       (may_have_caustics(scene) || (scene.mist && !image.has_bounces));
  return differs ? hash_bytes(pack_words(first, image.caustics, image.transparent_glass)) : first;
}

const char* program_version() { return FROND_VERSION; }

}  // namespace frond
