// The steps of the path loop that trace rays or draw random numbers. Each takes a whole batch.
#pragma once

#include "renderer/integrator/batch.h"

namespace frond {

// intersect.cpp: finds each path's vertex. With `only_light`, a surface that does not glow may count as dark.
void intersect_paths(const World& world, Batch& batch, Coherence coherence, bool only_light);

// intersect.cpp: dims each path by the glass that its ray went through.
void absorb(Batch& batch);

// medium.cpp: moves the vertex to where the ray scatters in the mist, if it does. A camera ray does both: a
// second path takes the part that scatters. A later ray that passes near a lamp may leave a kHalo there.
void pass_through_mist(const World& world, Batch& batch, int depth);

// emitted.cpp: the light that each ray finds at its vertex or on the way, weighed against sample_lights.
void add_emitted_light(const World& world, Batch& batch, int depth);

// direct.cpp: next-event estimation. The paths must be packed.
void sample_lights(const World& world, Batch& batch, int depth);

// scatter.cpp: the BSDF or the phase function of those vertices, times any cosine.
BsdfEvals evaluate(const World& world, const Paths& paths, const Lanes3<float>& incoming, LaneMask lanes,
                   LaneMask glints);

// scatter.cpp: gives each path its next ray, or ends it. The paths must be packed.
void sample_directions(const World& world, Batch& batch, int depth);

// scatter.cpp: ends some of the weak paths, and makes up for it with the others.
void play_roulette(Batch& batch, int depth);

}  // namespace frond
