#include "renderer/integrator/batch.h"

namespace frond {

namespace {

FROND_WIDE LaneMask lanes_that_scatter(const Paths& paths) {
  return paths.alive & lanes_where([&](size_t lane) {
           return all_hold(paths.weight[lane] != 0, paths.has(lane, kOnSurface | kInMist));
         });
}

FROND_WIDE void clear_gathered(Paths& paths) {
  for_all_lanes([&](size_t lane) {
    paths.radiance.set(lane, Color(0));
    paths.work[lane] = 0;
  });
}

// Makes `next_packets` the batch's, with that many paths from its first lane on.
void take_next_packets(Batch& batch, size_t count) {
  std::swap(batch.packets, batch.next_packets);
  batch.size = (count + kLanes - 1) / kLanes;
  for (Paths& paths : batch.paths()) {
    paths.alive = paths.used = first_lanes(std::min(count, kLanes));
    count -= std::min(count, kLanes);
    clear_gathered(paths);
    prepare(paths.bsdfs, paths.with(kLayered), paths.with(kOnGlass));
  }
}

}  // namespace

void Batch::make_room(size_t count) {
  if (count <= packets.size()) return;
  const auto grow = [&](auto&... all) { (all.resize(count), ...); };
  grow(packets, rays, next_packets, hits, shadow_rays, probe_rays, shadow_gains, probes, receivers,
       light_weights);
}

Batch::Place Batch::add_path() {
  if (size == 0 || packets[size - 1].used == first_lanes(kLanes)) {
    make_room(++size);
    packets[size - 1].alive = packets[size - 1].used = packets[size - 1].fillers = 0;
    clear_gathered(packets[size - 1]);
  }
  Paths& last = packets[size - 1];
  const auto lane = static_cast<size_t>(std::bit_width(last.used));
  last.used |= lane_bit(lane);
  last.alive |= lane_bit(lane);
  return {size - 1, lane};
}

void collect_radiance(Batch& batch) {
  for (Paths& paths : batch.paths()) {
    for (const size_t lane : EachLane{paths.used}) {
      CameraSample& seen = batch.camera_samples[paths.slot[lane]];
      seen.sample.radiance += paths.radiance.get(lane);
      seen.work += paths.work[lane];
    }
    clear_gathered(paths);
  }
}

void pack_paths(const World& world, Batch& batch) {
  size_t count = 0;
  for (const Paths& paths : batch.paths()) {
    for (const size_t lane : EachLane{lanes_that_scatter(paths)}) {
      copy_path(paths, lane, batch.next_packets[count / kLanes], count % kLanes, world.has_casters);
      ++count;
    }
  }
  take_next_packets(batch, count);
}

void split_paths(const World& world, Batch& batch) {
  size_t count = 0;
  for (size_t packet = 0; packet < batch.size; ++packet) {
    for (const size_t source : EachLane{batch.packets[packet].alive}) {
      const SplitCounts split = batch.camera_samples[batch.packets[packet].slot[source]].split;
      const std::uint32_t rays = split.camera_rays, index = batch.packets[packet].ids.index[source];
      const int ray_bits = std::countr_zero(rays);
      const std::uint32_t ray = index & (rays - 1);
      const std::uint32_t copies = std::max<std::uint32_t>(split.paths >> ray_bits, ray < split.paths);
      batch.make_room((count + copies) / kLanes + 1);
      for (std::uint32_t copy = 0; copy < copies; ++copy, ++count) {
        Paths& next = batch.next_packets[count / kLanes];
        const size_t lane = count % kLanes;
        copy_path(batch.packets[packet], source, next, lane, world.has_casters);
        // Their numbers stay consecutive, so that their points stay stratified.
        next.ids.index[lane] = (index >> ray_bits) * split.paths + ray * copies + copy;
        next.weight[lane] *= static_cast<float>(rays) / static_cast<float>(split.paths);
        next.roulette[lane] = static_cast<float>(split.roulette_percent) * 0.01f;
      }
    }
  }
  take_next_packets(batch, count);
}

}  // namespace frond
