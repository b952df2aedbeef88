// The light of suns and lamps that has come through glass or off mirrors. No path from the camera can find
// it, so paths start at the lights too. Where the camera sees them land, they go straight to the pixel, which
// is exact. Everywhere else they are gathered as photons, within a radius that shrinks from pass to pass
// (Knaus and Zwicker, "Progressive Photon Mapping: A Probabilistic Approach").
#pragma once

#include <memory>

#include "renderer/integrator/caustics/light_paths.h"
#include "scene/base/sample.h"

namespace frond {

struct Batch;

// All that the light paths of a few consecutive samples left.
struct CausticPass {
  bool has_splats = false;  // or else even the first vertices gather photons
  Buckets<Splat> splats;
  std::array<PhotonMap, kMapUses> maps;
};

// Traces each pass when it is first asked for, and keeps the latest.
class CausticPasses {
 public:
  CausticPasses();
  explicit CausticPasses(const World& world);
  CausticPasses(CausticPasses&&) noexcept;
  CausticPasses& operator=(CausticPasses&&) noexcept;
  ~CausticPasses();

  // The samples of the image that share one pass. Zero if the world has no caustics.
  int samples() const { return samples_; }

  // Depends on the world and the number alone. Any threads that ask at once share the work.
  std::shared_ptr<const CausticPass> at(const World& world, int number) const;

 private:
  struct State;
  int samples_ = 0;
  std::unique_ptr<State> state_;
};

// Adds what the camera sees directly.
void add_splats(const World& world, const CausticPass& pass, const PixelRun& run);

// Adds the caustics at each of the batch's vertices. The paths must be packed.
void gather_caustics(const World& world, Batch& batch, int depth);

}  // namespace frond
