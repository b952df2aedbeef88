#include "renderer/integrator/caustics/caustics.h"

#include <tbb/collaborative_call_once.h>
#include <tbb/parallel_for.h>
#include <list>
#include <mutex>

#include "renderer/integrator/caustics/emission.h"
#include "renderer/integrator/gather.h"
#include "renderer/integrator/glass.h"
#include "renderer/integrator/primary.h"
#include "renderer/media/mist.h"
#include "scene/casters.h"

namespace frond {

namespace {

// The most that one pass of light paths may leave.
constexpr double kMostSplats = 4e6;
constexpr double kMostPhotons = 1e6;
constexpr size_t kKeptPassBytes = size_t{32} << 20;  // of those before the latest

// What the light paths of a sample may cost, beside its paths from the camera. With the lookups in the maps,
// a sample then takes under twice as long.
constexpr double kLightWork = 0.45;

struct MapSettings {
  double pixels;  // the least width of a cell in the first pass
  float kept;     // the share of the photons that it needs
  size_t most;    // that a lookup tests in each cell
};
constexpr std::array<MapSettings, kMapUses> kMaps{{{3, 1, 12}, {16, 1.0f / 16, 3}, {32, 1.0f / 16, 3}}};

bool traces_light_paths(const ImageSettings& image) {
  return image.caustics == Caustics::kTraced && image.shading == Shading::kPath;
}

LandingPlan plan_for(const World& world, const EmissionGuide& guide, int number, int samples) {
  const View& view = world.camera.view;
  const double shrunk = std::pow(number + 1.0, -1.0 / 6);
  const double phase = std::exp2(std::fmod(number * std::numbers::phi, 1.0));
  const auto affordable = static_cast<float>(std::min(kMostPhotons / (guide.landings * samples + 1), 1.0));
  LandingPlan plan{.splats = solid_around_camera(world) == nullptr, .samples = 1.0 * samples};
  for (size_t i = 0; i < kMapUses; ++i) {
    const double cell = kMaps[i].pixels * nominal_pixel(view) * shrunk;
    plan.grids[i] = {view.eye, view.perspective, view.perspective ? std::min(cell, 0.1) : cell, phase,
                     i == static_cast<size_t>(MapUse::kMist)};
    plan.kept[i] = std::min(kMaps[i].kept, affordable);
  }
  return plan;
}

CausticPass trace_pass(const World& world, const EmissionGuide& guide, int number, int samples) {
  const LandingPlan plan = plan_for(world, guide, number, samples);
  std::vector<Landings> parts = trace_samples(world, guide, plan, number * samples, samples);
  CausticPass pass{plan.splats};
  tbb::parallel_for(size_t{0}, kMapUses + 1, [&](size_t i) {
    if (i == kMapUses) {
      pass.splats = {parts, [](Landings& part) -> std::vector<Splat>& { return part.splats; }};
    } else {
      pass.maps[i] = {plan.grids[i],
                      {parts, [i](Landings& part) -> std::vector<Photon>& { return part.photons[i]; }}};
    }
  });
  return pass;
}

size_t bytes_in(const CausticPass& pass) {
  size_t bytes = sizeof(pass) + pass.splats.bytes();
  for (const PhotonMap& map : pass.maps) bytes += map.photons.bytes();
  return bytes;
}

// What the photons near a vertex send along its path.
Color gathered_at(const World& world, const CausticPass& pass, const Paths& paths, size_t lane,
                  float number) {
  const MapUse use = paths.has(lane, kInMist)     ? MapUse::kMist
                     : paths.has(lane, kDiffused) ? MapUse::kBlurred
                                                  : MapUse::kSharp;
  const PhotonMap& map = pass.maps[static_cast<size_t>(use)];
  const Bsdf bsdf = paths.bsdfs[lane];
  const Vec3f face = paths.face.get(lane);
  const bool two_sided = paths.has(lane, kTranslucent);
  Color sum(0);
  if (map.photons.empty()) return sum;
  map.gather(paths.position.get(lane), kMaps[static_cast<size_t>(use)].most, number,
             [&](const Photon& photon, float weight) {
               const Vec3f incoming = photon.incoming.get();
               if (use == MapUse::kMist) {
                 sum += photon.density * bsdf.color *
                        (weight * phase_function(world.mist->anisotropy, -incoming.dot(bsdf.outgoing)));
                 return;
               }
               // It must have landed on a surface that faces about the same way.
               const float alike = photon.face.get().dot(face);
               if ((two_sided ? std::abs(alike) : alike) < 0.5f) return;
               sum += photon.density * evaluate(bsdf, incoming).value *
                      (weight / std::max(std::abs(incoming.dot(face)), 0.01f));
             });
  return sum;
}

}  // namespace

struct CausticPasses::State {
  struct Entry {
    int number = 0;
    tbb::collaborative_once_flag traced;
    CausticPass pass;
    std::atomic<size_t> bytes = 0;
  };

  std::vector<CastingBeam> beams;
  tbb::collaborative_once_flag guided;
  EmissionGuide guide;
  std::mutex mutex;
  std::list<std::shared_ptr<Entry>> entries;  // the latest first

  std::shared_ptr<Entry> entry_for(int number) {
    const std::lock_guard lock(mutex);
    const auto found = std::ranges::find(entries, number, [](const auto& entry) { return entry->number; });
    if (found != entries.end()) return *found;
    size_t bytes = 0;
    std::erase_if(entries, [&](const auto& entry) { return (bytes += entry->bytes) > kKeptPassBytes; });
    entries.push_front(std::make_shared<Entry>());
    entries.front()->number = number;
    return entries.front();
  }
};

CausticPasses::CausticPasses() = default;
CausticPasses::CausticPasses(CausticPasses&&) noexcept = default;
CausticPasses& CausticPasses::operator=(CausticPasses&&) noexcept = default;
CausticPasses::~CausticPasses() = default;

CausticPasses::CausticPasses(const World& world) : state_(std::make_unique<State>()) {
  constexpr int kLeastPixelSamples = 1 << 16;  // or a pass would cost more to start than to trace
  const ImageSettings& image = world.scene().image;
  if (traces_light_paths(image)) state_->beams = casting_beams(world);
  if (state_->beams.empty()) return;
  for (samples_ = kSampleGroup;
       samples_ < 64 && 1.0 * samples_ * image.width * image.height < kLeastPixelSamples;)
    samples_ *= 2;
}

std::shared_ptr<const CausticPass> CausticPasses::at(const World& world, int number) const {
  State& state = *state_;
  tbb::collaborative_call_once(state.guided, [&] {
    const ImageSettings& image = world.scene().image;
    const double pixels = 1.0 * image.width * image.height;
    state.guide = guide_emission(world, state.beams, kLightWork * world.splits.mean_work() * pixels,
                                 kMostSplats / samples_);
  });
  const std::shared_ptr<State::Entry> entry = state.entry_for(number);
  tbb::collaborative_call_once(entry->traced, [&] {
    entry->pass = trace_pass(world, state.guide, number, samples_);
    entry->bytes = bytes_in(entry->pass);
  });
  return {entry, &entry->pass};
}

double caustics_bytes(const Scene& scene) {
  const ImageSettings& image = scene.image;
  if (!traces_light_paths(image) || !may_have_caustics(scene)) return 0;
  constexpr double kLandingsPerPixel = 16 * kSampleGroup;  // more than a pass can afford
  const double share = std::min(kLandingsPerPixel * image.width * image.height / kMostSplats, 1.0);
  // Sorting takes a second copy.
  return share * 2 * (kMostSplats * (sizeof(Splat) + 2) + 1.3 * kMostPhotons * sizeof(Photon)) +
         kKeptPassBytes;
}

void add_splats(const World& world, const CausticPass& pass, const PixelRun& run) {
  const auto pixel = static_cast<std::uint32_t>(run.y) * static_cast<std::uint32_t>(world.camera.view.width) +
                     static_cast<std::uint32_t>(run.x);
  for (const Splat& splat : pass.splats.with(pixel)) {
    const size_t index = splat.sample - static_cast<std::uint32_t>(run.first);
    if (splat.key == pixel && index < run.samples.size()) run.samples[index].radiance += splat.radiance;
  }
}

void gather_caustics(const World& world, Batch& batch, int depth) {
  if (depth == 0 && batch.caustics->has_splats) return;
  for (Paths& paths : batch.paths()) {
    const LaneMask lanes = paths.alive & ~paths.with(kSpecular);
    if (lanes == 0) continue;
    const UnitPoints numbers = draw_points(paths.ids, {Use::kPhotons, depth});
    Lanes3<float> light{};
    for (const size_t lane : EachLane{lanes}) {
      const float scale = world.has_glass ? radiance_scale(paths.glass[lane], paths.wavelength[lane]) : 1;
      light.set(lane, gathered_at(world, *batch.caustics, paths, lane, numbers.u[lane]) * scale);
    }
    add_light(batch, paths, lanes, light, depth + 1);
  }
}

}  // namespace frond
