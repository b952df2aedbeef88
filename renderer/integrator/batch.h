// Paths in flight. Each stage of an integrator takes a whole batch, so that many rays are traced at once.
#pragma once

#include "renderer/integrator/paths.h"
#include "renderer/integrator/world_parts.h"

namespace frond {

// What comes of one camera ray.
struct CameraSample {
  Sample sample;
  SplitCounts split;
  bool hit = false;
  bool hit_object = false;

  // For pilots.
  float work = 0;         // a measure of the time spent, which is the same on every run
  float direct_work = 0;  // these two are as they stood before any path went on from its first vertex
  Color direct{0};
};

// Shadow rays from one packet of paths, and what each brings if it gets there.
struct ShadowGains {
  Lanes3<float> gain;
  Lanes<float> share;     // of that, by multiple importance sampling
  LaneMask straight = 0;  // those that may go through glass
  LaneMask by_panes = 0;  // those that may be shifted by it
  LaneMask in_glass = 0;  // those that start in it, and are traced on their own
};

// Rays to pieces of area lights, which count only if they hit those.
struct Probes {
  LaneMask lanes = 0;
  std::array<LeafRange, kLanes> leaves;
};

struct Batch {
  size_t size = 0;  // in packets. The vectors may be longer
  std::vector<Paths> packets;
  std::vector<Rays> rays;  // one to a packet; t_max is the distance to the vertex
  std::vector<CameraSample> camera_samples;
  Coherence coherence = Coherence::kIncoherent;  // of the camera rays
  const CausticPass* caustics = nullptr;
  std::optional<double> clamp;  // on light that has bounced

  // Room for the stages to work in, with one of each for a packet.
  std::vector<Paths> next_packets;
  std::vector<Hits> hits;
  std::vector<Rays> shadow_rays, probe_rays;
  std::vector<ShadowGains> shadow_gains;
  std::vector<Probes> probes;
  std::vector<Receivers> receivers;
  std::vector<RootWeights> light_weights;

  std::span<Paths> paths() { return {packets.data(), size}; }

  // Empties the batch for new paths, and keeps its storage.
  Batch& cleared(std::optional<double> new_clamp = {}) {
    size = 0;
    camera_samples.clear();
    coherence = Coherence::kIncoherent;
    caustics = nullptr;
    clamp = new_clamp;
    return *this;
  }

  // Grows the storage to that many packets, and keeps those that it has.
  void make_room(size_t count);

  // Takes the lane after the last that is used, and marks it alive. The caller must set all of its fields.
  struct Place {
    size_t packet;
    size_t lane;
  };
  Place add_path();
};

// Adds what the paths have gathered to their camera samples, always in one order.
void collect_radiance(Batch& batch);

// Drops the paths that have ended, and moves the rest together, in order, so that the packets are full.
void pack_paths(const World& world, Batch& batch);

// Leaves as many paths for each sample as its SplitCounts say.
void split_paths(const World& world, Batch& batch);

}  // namespace frond
