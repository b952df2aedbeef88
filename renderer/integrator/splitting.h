// Where rays are spent. Noise is least for the time when each kind of ray is sent in proportion to the root
// of its variance over its cost (Rath and others, "EARS: Efficiency-Aware Russian Roulette and Splitting").
#pragma once

#include <atomic>
#include <vector>

#include "renderer/geometry/rays.h"

namespace frond {

struct World;

// For each sample of a pixel. The counts are powers of two.
struct SplitCounts {
  std::uint8_t camera_rays = 1;
  std::uint8_t paths = 1;              // that go on from their first vertices
  std::uint8_t roulette_percent = 50;  // the throughput under which a path plays roulette
  Coherence coherence = Coherence::kIncoherent;
};

// Pilot paths, which never reach the picture and so cannot bias it, decide for a small block of pixels at a
// time.
class SplitMap {
 public:
  SplitMap() = default;
  explicit SplitMap(const World& world);

  // Depends on the world and the pixel alone. Any number of threads may call it at once.
  SplitCounts at(const World& world, int x, int y) const;

  // Of a sample, in the units of CameraSample::work.
  double mean_work() const { return mean_work_; }

 private:
  double mean_work_ = 4;
  double price_ = 0;  // the variance that a unit of work must save
  int columns_ = 0;
  mutable std::vector<std::atomic<std::uint32_t>> known_;  // zero until a block is first asked for
};

}  // namespace frond
