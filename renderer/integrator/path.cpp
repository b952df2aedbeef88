#include "renderer/integrator/path.h"

#include "renderer/integrator/behind_glass.h"
#include "renderer/integrator/classic.h"
#include "renderer/integrator/primary.h"
#include "renderer/integrator/stages.h"

namespace frond {

// All of light transport. It is pbrt's PathIntegrator::Li turned inside out: each step is taken by every path
// of the batch before the next begins, so that their rays can share lanes.
void trace_paths(const World& world, Batch& batch) {
  for (int depth = 0; batch.size > 0; ++depth) {
    const bool first = depth == 0;
    const bool last = depth > world.bounces;  // that ray only looks for light

    // Find where each ray ends: at a surface, or nowhere.
    intersect_paths(world, batch, first ? batch.coherence : Coherence::kIncoherent, last);
    if (first) record_primary_hits(world, batch);
    if (first && world.albedo_sees_through_glass) record_albedo_behind_glass(world, batch);

    // The mist may stop it sooner. Fog is no medium, but a term of the distance from the camera.
    if (world.mist) pass_through_mist(world, batch, depth);
    if (first) apply_fog(world, batch);
    if (!first && world.alpha_sees_through_glass) let_background_through(world, batch);

    // Add the light that the ray found: what glows, the lamps that it passed, and the sky.
    add_emitted_light(world, batch, depth);
    collect_radiance(batch);
    if (last) break;

    // Inside glass, Beer's law has dimmed it on the way.
    if (world.has_glass) absorb(batch);
    pack_paths(world, batch);

    // Sample the lights from each vertex. Multiple importance sampling shares the light between these two
    // steps.
    sample_lights(world, batch, depth);

    // What the suns and lamps send through glass and off mirrors has been traced from their end.
    if (batch.caustics) gather_caustics(world, batch, depth);

    // As many paths go on as the noise of the bounced light calls for: more than the camera rays, or fewer.
    if (first) record_direct_light(batch);
    if (first) split_paths(world, batch);

    // Sample the BSDF or the phase function for the next ray, and end the paths that carry little.
    sample_directions(world, batch, depth);
    if (!first) play_roulette(batch, depth);
  }
}

void integrate(const World& world, Batch& batch) {
  if (world.scene().image.shading == Shading::kClassic) return shade_classic(world, batch);
  trace_paths(world, batch);
}

}  // namespace frond
