// Paths in flight. Each stage of an integrator takes a batch of any size, and packs it into lanes as it
// needs.
#pragma once

#include "renderer/integrator/world_parts.h"
#include "renderer/platform/queue.h"

namespace frond {

// How a ray ends.
enum class Event : std::uint8_t {
  kEscape,
  kEnd,  // in the dark, or at a lamp
  kSurface,
  kMist,
  kHalo,  // a point in the mist that only gathers the lights
};

struct Vertex {
  Event event = Event::kEscape;
  bool on_object = false;
  bool on_cut = false;
  double distance;
  Color emission;  // towards the ray. At the first vertex, the background and visible lamps are in it too
  Vec3 position;

  float light_share;  // in the mist: its part in the lights' samples, beside a kHalo on the same ray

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
  bool in_mist() const { return event >= Event::kMist; }
  bool scatters() const { return event >= Event::kSurface; }
  bool is_beyond(const Vec3& direction) const { return direction.dot(clearance) < 0; }
  Ray spawn_ray(const Vec3& direction) const {
    return {position + clearance * std::copysign(1.0, direction.dot(clearance)), direction};
  }
};

// What a path takes from one vertex to the next.
struct PathState {
  Ray ray;
  SampleId id;
  std::uint32_t slot;                   // of its camera ray
  float weight = 1;                     // its part in that ray, after splitting and fog
  Color beta{1};                        // the throughput
  float roulette = 0;                   // the beta under which it plays
  float pdf = kDeltaPdf;                // of the ray's direction
  float wavelength = 0;                 // zero until glass disperses it
  bool diffused = false;                // it has scattered off something other than glass
  const MaterialSlot* glass = nullptr;  // that the ray is in
};

struct Path : PathState {
  Vertex vertex;  // where the ray ends
};

// What comes of one camera ray.
struct CameraSample {
  Sample sample;
  SplitCounts split;
  bool wanted = true;  // or else it only fills a coherent packet
  bool hit = false;
  bool hit_object = false;

  // For pilots.
  float work = 0;         // a measure of the time spent, which is the same on every run
  float direct_work = 0;  // these two are as they stood before any path went on from its first vertex
  Color direct{0};
};

struct Batch {
  Queue<Path> paths;
  std::vector<CameraSample> camera_samples;
  Coherence coherence = Coherence::kIncoherent;  // of the camera rays
  std::optional<double> clamp;                   // on light that has bounced

  // Room for the stages to work in.
  Queue<Path> next_paths;
  IndexQueue chosen;

  void add_radiance(const Path& path, const Color& radiance) {
    camera_samples[path.slot].sample.radiance += radiance * path.weight;
  }

  // The paths that pass the test, by their numbers.
  template <class Test>
  const IndexQueue& paths_that(Test test) {
    return select(chosen, paths.size(), [&](size_t i) { return test(paths[i]); });
  }

  template <class Test>
  void keep_paths_that(Test test) {
    keep_only(paths_that(test), paths);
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

// A pixel may show several faces, and each should get well spread bounces and lights.
inline Order order_for(const Dimension& dimension) {
  if (dimension.use == Use::kFilm) return Order::kFaure;
  const bool with_film = dimension.use == Use::kDirection || dimension.use == Use::kLightChoice;
  return dimension.depth == 0 && with_film ? Order::kPlain : Order::kShuffled;
}

// Up to sixteen paths, one to a lane.
using Packet = std::span<Path>;

template <class Visit>
void for_each_packet(Batch& batch, Visit visit) {
  for (size_t first = 0; first < batch.paths.size(); first += kLanes)
    visit(Packet(&batch.paths[first], std::min(kLanes, batch.paths.size() - first)));
}

// Packets whose rays are traced at once.
struct PacketStream {
  static constexpr size_t kMostPackets = 16;
  std::span<Path> paths;

  size_t size() const { return (paths.size() + kLanes - 1) / kLanes; }
  Packet operator[](size_t i) const {
    return paths.subspan(i * kLanes, std::min(kLanes, paths.size() - i * kLanes));
  }
};

template <class Visit>
void for_each_stream(Batch& batch, Visit visit) {
  constexpr size_t kMost = PacketStream::kMostPackets * kLanes;
  for (size_t first = 0; first < batch.paths.size(); first += kMost)
    visit(PacketStream{{&batch.paths[first], std::min(kMost, batch.paths.size() - first)}});
}

inline UnitPoints draw_points(Packet packet, const Dimension& dimension) {
  SampleIds ids;
  for (size_t lane = 0; lane < packet.size(); ++lane) ids.set(lane, packet[lane].id);
  return draw_points(ids,
                     dimension.number << 32 | static_cast<std::uint64_t>(dimension.depth) << 8 |
                         static_cast<std::uint64_t>(dimension.use),
                     order_for(dimension));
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
