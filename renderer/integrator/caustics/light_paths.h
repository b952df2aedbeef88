// Paths that start at a sun or a lamp, go through glass or off mirrors, and leave their light where they
// land.
#pragma once

#include "renderer/integrator/caustics/photon_map.h"
#include "renderer/lights/beam.h"

namespace frond {

struct World;

// A beam at one object that casts caustics. A path counts only if that is the first thing that it meets, so
// beams may overlap.
struct CastingBeam {
  static constexpr std::uint32_t kAnyObject = kGround - 1;
  Beam beam;
  std::uint32_t object;
  bool may_start_inside = false;  // of some solid
};

// None if the scene has no glass or mirror, or no sun or lamp.
std::vector<CastingBeam> casting_beams(const World& world);

// A square of a beam's unit square.
struct BeamCell {
  std::uint32_t beam;
  Vec2 corner{0};
  double side = 1;
};

struct LightPath {
  const BeamCell* cell;
  SampleId id;
  std::uint32_t sample;  // of the image, that it belongs to
  double share;          // of the beam, that it stands for in that sample

  // What it came to.
  double worth = 0;  // about what it adds to all the pixels together, if it stood for the whole beam
  int landings = 0;
  float work = 0;  // as for a CameraSample
};

// Light that the camera sees directly.
struct Splat {
  std::uint32_t key;  // the number of the pixel
  std::uint32_t sample;
  Color radiance;
};

// Caustics seen in glass or a mirror, those that light other things, and those in the mist.
enum class MapUse : std::uint8_t { kSharp, kBlurred, kMist };
inline constexpr size_t kMapUses = 3;

struct Landings {
  std::vector<Splat> splats;
  std::array<std::vector<Photon>, kMapUses> photons;
};

struct LandingPlan {
  bool splats = true;
  std::array<PhotonGrid, kMapUses> grids;
  std::array<float, kMapUses> kept{};  // the share of the photons that each map gets
  double samples = 1;                  // that use the maps together
};

Landings trace_light_paths(const World& world, std::span<const CastingBeam> beams, const LandingPlan& plan,
                           std::span<LightPath> paths);

}  // namespace frond
