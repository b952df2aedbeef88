// The inside of a World, for the integrators.
#pragma once

#include "renderer/camera/camera.h"
#include "renderer/geometry/aggregate.h"
#include "renderer/integrator/caustics/caustics.h"
#include "renderer/integrator/splitting.h"
#include "renderer/integrator/world.h"
#include "renderer/lights/environment.h"
#include "renderer/lights/light_sampler.h"
#include "renderer/materials/material.h"
#include "renderer/media/fog.h"
#include "renderer/platform/pool.h"

namespace frond {

// How a path finds lights that have a size. All three converge to one picture; the first does so fastest.
enum class MisMode { kBoth, kLightsOnly, kMaterialsOnly };

struct WorldObject {
  ObjectMaterials materials;
  std::optional<AreaLight> light;
  float leaf_radius = 0;  // about that of the largest leaf; zero if the leaves are as small as pixels
  bool is_round = false;  // the leaves are all balls or ellipsoids
  bool overlaps = false;  // it has glass, and there may be another solid in that
};

// All that most hits need of their material, in one place.
struct Finish {
  const BsdfParams* params;
  Color color;
  std::uint32_t traits;  // of a vertex on it
  bool is_plain;         // it has no texture, emission or glass
};

Finish finish_of(const MaterialSlot& slot, bool is_terrain);

struct Batch;

struct World {
  CompiledScene compiled;
  Camera camera;
  Aggregate aggregate;
  std::vector<WorldObject> objects;
  ObjectMaterials ground;
  std::vector<const MaterialSlot*> slots;     // the ground's, and then each object's
  std::vector<std::vector<Finish>> finishes;  // the same
  LightSampler lights;
  Environment environment;
  std::optional<Mist> mist;
  std::optional<Airlight> airlight;  // the fog's colour, under a sky
  const MaterialSlot* around_eye{};  // the solid that a perspective camera is in
  bool ground_glows = false;
  bool has_glass = false;
  bool has_casters = false;  // glass or a mirror
  bool widens_highlights = false;
  bool disperses = false;
  bool albedo_sees_through_glass = false;
  bool alpha_sees_through_glass = false;
  Caustics caustics = Caustics::kTraced;
  CausticPasses caustic_passes;
  Box panes;   // see bounds_of_panes; empty unless caustics are traced
  Box bounds;  // of the objects
  int bounces = 0;
  SplitMap splits;
  Pool<Batch> batches;
  MisMode mis_mode = MisMode::kBoth;

  const Scene& scene() const { return compiled.scene; }
  const MaterialSlot& material_of(const Hit& hit) const { return slots[hit.object + 1][hit.material_id]; }
  // Whether a ray can find light before it escapes.
  bool has_light_nearby() const { return lights.can_be_hit() || ground_glows; }
};

World make_world(CompiledScene compiled, std::shared_ptr<const Raster> sky_image = nullptr,
                 const World* previous = nullptr);

}  // namespace frond
