#include "renderer/integrator/behind_glass.h"

#include "renderer/integrator/glass.h"
#include "renderer/integrator/stages.h"
#include "renderer/materials/dielectric.h"

namespace frond {

namespace {

LaneMask lanes_on_smooth_glass(const Paths& paths) { return paths.with(kOnGlass) & paths.with(kSmooth); }

void take_likelier_way(Paths& paths, size_t lane, Rays& rays) {
  const Vec3f outgoing = paths.bsdfs.outgoing.get(lane), normal = paths.bsdfs.normal.get(lane);
  const float eta = paths.bsdfs.eta[lane];
  const bool transmitted = fresnel_reflectance(normal.dot(outgoing), eta) < 0.5f;
  rays.origin.set(lane, paths.origin_on_side(lane, transmitted));
  rays.direction.set(lane, Vec3(transmitted ? refract(outgoing, normal, eta) : reflect(outgoing, normal)));
  if (transmitted) paths.glass[lane] = paths.glass_beyond[lane];
}

}  // namespace

void record_albedo_behind_glass(const World& world, Batch& batch) {
  constexpr int kMostFaces = 12;  // what is seen through more has no pattern left to keep
  const Pool<Batch>::Loan loan(world.batches);
  Batch& guides = (*loan).cleared();
  for (const Paths& paths : batch.paths()) {
    for (const size_t source : EachLane{lanes_on_smooth_glass(paths)}) {
      const auto [packet, lane] = guides.add_path();
      copy_path(paths, source, guides.packets[packet], lane, true);
      guides.packets[packet].beta.set(lane, Color(1));
    }
  }
  for (int face = 1; guides.size > 0; ++face) {
    for (size_t i = 0; i < guides.size; ++i) {
      for (const size_t lane : EachLane{guides.packets[i].alive})
        take_likelier_way(guides.packets[i], lane, guides.rays[i]);
    }
    intersect_paths(world, guides, Coherence::kIncoherent, false);
    absorb(guides);
    for (Paths& paths : guides.paths()) {
      const LaneMask arrived = paths.alive & ~(face < kMostFaces ? lanes_on_smooth_glass(paths) : 0);
      for (const size_t lane : EachLane{arrived}) {
        const Color color = paths.has(lane, kOnSurface) ? paths.bsdfs.color.get(lane) : Color(1);
        batch.camera_samples[paths.slot[lane]].sample.albedo = color * paths.beta.get(lane);
      }
      paths.alive &= ~arrived;
    }
    pack_paths(world, guides);
  }
}

void let_background_through(const World& world, Batch& batch) {
  const float at_eye =
      radiance_scale(world.around_eye && world.around_eye->glass() ? world.around_eye : nullptr, 0);
  for (size_t i = 0; i < batch.size; ++i) {
    Paths& paths = batch.packets[i];
    for (const size_t lane :
         EachLane{paths.with(kEscaped) & paths.with(kRefracted) & ~paths.with(kMetOpaque)}) {
      // What turns back, even after going in, is a reflection.
      if (batch.rays[i].direction.get(lane).dot(world.camera.view.forward) <= 0) continue;
      batch.camera_samples[paths.slot[lane]].sample.alpha -=
          paths.weight[lane] * paths.beta.get(lane).dot(Color(1)) / 3 * at_eye;
      paths.alive &= ~lane_bit(lane);
    }
  }
}

}  // namespace frond
