// Sixteen paths, one to a lane, so that each step of light transport is a few vector operations.
#pragma once

#include "renderer/camera/camera.h"
#include "renderer/geometry/rays.h"
#include "renderer/materials/bsdfs.h"
#include "renderer/materials/material.h"

namespace frond {

// What is known of a path, a bit for each fact.
enum Trait : std::uint32_t {
  // Its vertex, where its ray ends. With none of the first three, that is in the dark or at a lamp.
  kEscaped = 1 << 0,
  kOnSurface = 1 << 1,
  kInMist = 1 << 2,
  kHalo = 1 << 3,  // a point in the mist that only gathers the lights
  kOnObject = 1 << 4,
  kGlows = 1 << 5,  // on a leaf of an area light
  kLayered = 1 << 6,
  kOnGlass = 1 << 7,
  kOnMirror = 1 << 8,
  kSpecular = 1 << 9,  // on glass, or on a mirror with no other lobe
  kSmooth = 1 << 10,   // it has only delta lobes
  kTranslucent = 1 << 11,
  kOfVertex = (1 << 16) - 1,

  // Its way there.
  kDiffused = 1 << 16,   // it has scattered in a way that shows caustics
  kCast = 1 << 17,       // its last turn was at glass or a mirror
  kMetOpaque = 1 << 18,  // it has scattered off something other than glass
  kRefracted = 1 << 19,
};

struct Paths {
  LaneMask alive = 0;
  LaneMask fillers = 0;  // camera rays that only fill a coherent packet
  LaneMask used = 0;     // since they were last packed

  // These go with a path from lane to lane.
  SampleIds ids;
  Lanes<std::uint32_t> slot;  // of its camera ray
  Lanes<std::uint32_t> traits;
  Lanes<float> weight;    // its part in that ray, after splitting and fog
  Lanes3<float> beta;     // the throughput
  Lanes<float> roulette;  // it plays Russian roulette when beta is under this
  Lanes3<double> position;
  Lanes3<float> face;    // the true normal there, on the ray's side; zero in the mist
  Lanes<double> margin;  // a ray that starts this far along it is clear of the surface
  Bsdfs bsdfs;           // in the mist, only the colour and `outgoing`

  // So do these, if the scene has glass or mirrors.
  Lanes<float> cone_width;  // see highlights.h
  Lanes<float> cone_spread;
  Lanes<float> chance;
  Lanes<float> wavelength;           // zero until glass disperses it
  Lanes<const MaterialSlot*> glass;  // that the ray is in
  Lanes<const MaterialSlot*> glass_beyond;

  // These last only from the start of a ray until the paths are packed.
  Lanes<float> pdf;             // of the ray's direction
  Lanes3<float> last_normal;    // as the lights saw it at the ray's origin
  Lanes3<float> transmittance;  // of the glass along the ray
  Lanes3<float> emission;       // of the vertex. For a camera ray, the background and visible lamps too
  Lanes<const MaterialSlot*> material;
  Lanes<std::uint64_t> leaf;
  Pixels pixels;

  // What it has gathered since they were last packed.
  Lanes3<float> radiance;
  Lanes<float> work;

  bool has(size_t lane, std::uint32_t any) const { return (traits[lane] & any) != 0; }
  // Those that are alive, and have any of these traits.
  LaneMask with(std::uint32_t any) const;

  // Forgets the vertex.
  void end_at(size_t lane, std::uint32_t vertex, const Color& light = Color(0)) {
    traits[lane] = (traits[lane] & ~kOfVertex) | vertex;
    emission.set(lane, light);
  }

  bool is_beyond(size_t lane, const Vec3f& direction) const { return direction.dot(face.get(lane)) < 0; }
  Vec3 origin_on_side(size_t lane, bool beyond) const {
    return position.get(lane) + Vec3(face.get(lane)) * (margin[lane] * select(beyond, -1.0, 1.0));
  }
  Ray spawn_ray(size_t lane, const Vec3& direction) const {
    return {origin_on_side(lane, is_beyond(lane, Vec3f(direction))), direction};
  }

  // Zero if the vertex takes light from all sides.
  Vec3f receiving_normal(size_t lane) const {
    return select(has(lane, kInMist | kOnGlass | kTranslucent), Vec3f(0), bsdfs.normal.get(lane));
  }
};

// Copies what goes with a path.
inline void copy_path(const Paths& from, size_t source, Paths& to, size_t lane, bool with_casters) {
  const auto copy = [&](const auto& row, auto& into) { into[lane] = row[source]; };
  const auto copy3 = [&](const auto& rows, auto& into) { into.set(lane, rows.get(source)); };
  copy(from.ids.seed, to.ids.seed);
  copy(from.ids.index, to.ids.index);
  copy(from.slot, to.slot);
  copy(from.traits, to.traits);
  copy(from.weight, to.weight);
  copy3(from.beta, to.beta);
  copy(from.roulette, to.roulette);
  copy3(from.position, to.position);
  copy3(from.face, to.face);
  copy(from.margin, to.margin);
  copy(from.bsdfs.params, to.bsdfs.params);
  copy3(from.bsdfs.color, to.bsdfs.color);
  copy3(from.bsdfs.normal, to.bsdfs.normal);
  copy3(from.bsdfs.outgoing, to.bsdfs.outgoing);
  if (!with_casters) return;
  copy(from.cone_width, to.cone_width);
  copy(from.cone_spread, to.cone_spread);
  copy(from.chance, to.chance);
  copy(from.bsdfs.eta, to.bsdfs.eta);
  copy(from.wavelength, to.wavelength);
  copy(from.glass, to.glass);
  copy(from.glass_beyond, to.glass_beyond);
}

// What a pair of a path's random numbers is for.
enum class Use : std::uint8_t {
  kFilm,
  kLens,
  kMist,
  kShafts,
  kLight,
  kLightChoice,
  kDirection,
  kChoices,
  kWavelength,
  kPhotons
};

struct Dimension {
  Use use;
  int depth = 0;
  size_t number = 0;
};

UnitPoints draw_points(const SampleIds& ids, const Dimension& dimension);

}  // namespace frond
