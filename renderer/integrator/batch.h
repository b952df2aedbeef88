// Paths in flight. Each stage of an integrator takes a batch of any size, and packs it into lanes as it
// needs.
#pragma once

#include "renderer/integrator/world_parts.h"

namespace frond {

// How a ray ends.
enum class Event : std::uint8_t {
  kEscape,
  kSurface,
  kMist,
  kEnd,  // in the dark, or at a lamp
};

struct Vertex {
  Event event;
  bool on_object;
  bool on_cut;
  double distance;
  Color emission;  // towards the ray. At the first vertex, the background and visible lamps are in it too
  Vec3 position;

  // At a surface.
  Vec3 clearance;  // from `position` to where a reflected ray starts
  Bsdf bsdf;
  const MaterialSlot* material;
  const MaterialSlot* glass_beyond;

  // Leaves the members for a surface as they are.
  void end(Event how, double where, const Color& light = Color(0)) {
    event = how;
    distance = where;
    emission = light;
  }
  bool scatters() const { return event == Event::kSurface || event == Event::kMist; }
  bool is_beyond(const Vec3& direction) const { return direction.dot(clearance) < 0; }
  Ray spawn_ray(const Vec3& direction) const {
    return {is_beyond(direction) ? position - clearance : position + clearance, direction};
  }
};

// What a path takes from one vertex to the next.
struct PathState {
  Ray ray;
  SampleId id;
  std::uint32_t slot;                   // of its camera ray
  float weight = 1;                     // its part in that ray, after splitting and fog
  Color beta{1};                        // the throughput
  float pdf = kDeltaPdf;                // of the ray's direction
  float wavelength = 0;                 // zero until glass disperses it
  bool diffused = false;                // it has scattered off something other than glass
  const MaterialSlot* glass = nullptr;  // that the ray is in
};

struct Path : PathState {
  // NOLINTNEXTLINE(modernize-use-equals-default): vectors would then clear the vertex, which takes long
  Path() {}

  Vertex vertex;  // where the ray ends
};

// What comes of one camera ray.
struct CameraSample {
  Sample sample;
  bool hit = false;
  bool hit_object = false;
};

struct Batch {
  std::vector<Path> paths;
  std::vector<CameraSample> camera_samples;
  std::pair<size_t, size_t> wanted{0, SIZE_MAX};  // slots outside this range only fill coherent packets
  double work = 0;  // a measure of the time spent, which is the same on every run

  void add_radiance(const Path& path, const Color& radiance) {
    camera_samples[path.slot].sample.radiance += radiance * path.weight;
  }
};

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
  kWavelength
};

struct Dimension {
  Use use;
  int depth = 0;
  size_t number = 0;
};

// Up to sixteen paths, one to a lane.
using Packet = std::span<Path>;

template <class Visit>
void for_each_packet(Batch& batch, Visit visit) {
  for (size_t first = 0; first < batch.paths.size(); first += kLanes)
    visit(Packet(batch.paths).subspan(first, std::min(kLanes, batch.paths.size() - first)));
}

inline UnitPoints draw_points(Packet packet, const Dimension& dimension) {
  SampleIds ids;
  for (size_t lane = 0; lane < packet.size(); ++lane) ids.set(lane, packet[lane].id);
  return draw_points(ids, dimension.number << 32 | static_cast<std::uint64_t>(dimension.depth) << 8 |
                              static_cast<std::uint64_t>(dimension.use));
}

// Calls `visit(path, point)` for each path. The visitor may not add paths.
template <class Visit>
void for_each_path(Batch& batch, const Dimension& dimension, Visit visit) {
  for_each_packet(batch, [&](Packet packet) {
    const UnitPoints points = draw_points(packet, dimension);
    for (size_t lane = 0; lane < packet.size(); ++lane) visit(packet[lane], points[lane]);
  });
}

}  // namespace frond
