// The steps of the path loop that trace rays or draw random numbers. Each takes a whole batch.
#pragma once

#include "renderer/integrator/batch.h"

namespace frond {

// intersect.cpp: finds each path's vertex. With `only_light`, a surface that does not glow may count as kEnd.
void intersect_paths(const World& world, Batch& batch, Coherence coherence, bool only_light);

// medium.cpp: moves the vertex to where the ray scatters in the mist, if it does. A camera ray does both: a
// second path takes the part that scatters.
void pass_through_mist(const World& world, Batch& batch, int depth);

// direct.cpp: the light that a ray finds at its vertex or on the way, weighed against sample_lights.
Color emitted_radiance(const World& world, const Path& path, int depth);

// direct.cpp: next-event estimation.
void sample_lights(const World& world, Batch& batch, int depth);

// direct.cpp: adds light that arrives along the path's ray, in that glass, after that many scatterings.
void add_light(const World& world, Batch& batch, const Path& path, const MaterialSlot* glass,
               const Color& light, int scatterings);

// scatter.cpp: the BSDF or the phase function of a vertex, times any cosine.
BsdfEval evaluate(const World& world, const Path& path, const Vec3f& incoming, bool glints);

// scatter.cpp: gives each path its next ray. One that ends gets a black beta.
void sample_directions(const World& world, Batch& batch, int depth);

// scatter.cpp: drops the paths that have ended, and lets those whose beta is under `threshold` play Russian
// roulette.
void play_roulette(Batch& batch, int depth, float threshold);

// scatter.cpp: leaves `split.paths` paths for each sample, less those that do not scatter.
void split_paths(Batch& batch, const SplitCounts& split);

}  // namespace frond
