#include "renderer/integrator/caustics/light_paths.h"

#include "renderer/integrator/caustics/panes.h"
#include "renderer/integrator/glass.h"
#include "renderer/integrator/stages.h"
#include "renderer/media/mist.h"

namespace frond {

namespace {

constexpr int kLeastLightBounces = 48;
constexpr float kLightRoulette = 0.25f;

// Where a light path leaves some light.
struct Landing {
  std::uint32_t path;
  Vec3 position;
  Color color;
  double flux;
  Vec3f incoming;
  Vec3f face{0};  // zero in the mist
  double margin = 0;
  Bsdf bsdf{};
  bool in_glass = false;
};

// What the camera gets of a landing, if nothing is in the way.
struct Connection {
  std::uint32_t path;
  std::uint32_t pixel;
  Color radiance;
  double per_share;
};

class LightTracer {
 public:
  LightTracer(const World& world, std::span<const CastingBeam> beams, const LandingPlan& plan,
              std::span<LightPath> paths, Batch& batch)
      : world_(world), beams_(beams), plan_(plan), paths_(paths), batch_(batch), flights_(paths.size()) {}

  Landings run() {
    emit();
    for (int depth = 0; batch_.size > 0 && depth <= std::max(world_.bounces, kLeastLightBounces); ++depth) {
      intersect_paths(world_, batch_, Coherence::kIncoherent, false);
      for (size_t i = 0; i < batch_.size; ++i) end_light_rays(i, depth);
      if (world_.has_glass) absorb(batch_);
      pack_paths(world_, batch_);
      sample_directions(world_, batch_, depth + 1);
      play_roulette(batch_, depth + 1);
      // Light that has been diffused is no caustic any more.
      for (Paths& paths : batch_.paths()) paths.alive &= ~paths.with(kDiffused);
    }
    connect_to_camera();
    return std::move(landed_);
  }

 private:
  struct Flight {
    double flux;  // for the whole beam
    double distance = 0;
    Random random{0};
    Vec3 first_direction{0};
    bool by_panes = false;  // it has come only as shadow rays do, so far
  };

  const CastingBeam& beam_of(size_t path) const { return beams_[paths_[path].cell->beam]; }

  // Moves a sun's ray back past all that could shade it, and returns the share of its light that gets there.
  float back_to_open_sky(Ray& ray) const {
    const Ray back{ray.origin, -ray.direction};
    const Interval in_scene = interval_in(world_.bounds, back, 1e-3 * max_component(world_.bounds.size()));
    double distance = in_scene.is_empty() ? 0 : in_scene.far;
    const GroundGeometry& ground = world_.aggregate.ground;
    if ((ground.plane || ground.terrain) && back.direction.y > 1e-6)
      distance = std::max(distance, (std::max(ground.plane ? ground.plane->height : -kInfinity,
                                              ground.terrain ? ground.terrain->top() : -kInfinity) +
                                     1e-3 * max_component(world_.bounds.size()) - ray.origin.y) /
                                        back.direction.y);
    ray.origin = back.at(distance);
    const Ray rest{ray.origin, back.direction};
    if (back.direction.y <= 1e-6 && (is_buried(ground, ray.origin) || intersect(ground, rest, kInfinity)))
      return 0;
    return world_.mist ? transmittance(*world_.mist, rest, kInfinity) : 1;
  }

  void emit_one(size_t index, const Vec2f& in_cell, const Vec2f& on_light) {
    const LightPath& own = paths_[index];
    const CastingBeam& casting = beam_of(index);
    auto [ray, flux] = sample_beam(casting.beam, own.cell->corner + Vec2(in_cell) * own.cell->side, on_light);
    if (std::holds_alternative<DistantLight>(casting.beam.light)) flux *= back_to_open_sky(ray);
    const MaterialSlot* const solid = casting.may_start_inside ? solid_at(world_, ray.origin) : nullptr;
    paths_[index].work += 1;
    if (!(flux > 0) || (solid && !solid->glass())) return;
    const Color& power = power_of(casting.beam);
    flights_[index] = {flux * max_component(power), 0, Random(mix(own.id.seed, own.id.index)), ray.direction,
                       !world_.panes.isEmpty() && std::holds_alternative<DistantLight>(casting.beam.light)};

    const auto [packet, lane] = batch_.add_path();
    Paths& paths = batch_.packets[packet];
    batch_.rays[packet].add(lane, ray);
    paths.ids.set(lane, own.id);
    paths.slot[lane] = static_cast<std::uint32_t>(index);
    paths.traits[lane] = 0;
    paths.weight[lane] = 1;
    paths.beta.set(lane, power / max_component(power));
    paths.roulette[lane] = kLightRoulette;
    paths.wavelength[lane] = 0;
    paths.glass[lane] = solid;
  }

  void emit() {
    for (size_t first = 0; first < paths_.size(); first += kLanes) {
      const size_t count = std::min(kLanes, paths_.size() - first);
      SampleIds ids;
      for (size_t lane = 0; lane < count; ++lane) ids.set(lane, paths_[first + lane].id);
      const UnitPoints in_cell = draw_points(ids, {Use::kFilm}), on_light = draw_points(ids, {Use::kLens});
      for (size_t lane = 0; lane < count; ++lane) emit_one(first + lane, in_cell[lane], on_light[lane]);
    }
  }

  // Whether the path is still one that panes.h accounts for: its rays alternate between air and plain glass,
  // and in the air they have their first direction.
  bool goes_on_by_panes(size_t packet, size_t lane, int depth) const {
    const Paths& paths = batch_.packets[packet];
    const MaterialSlot* const glass = paths.glass[lane];
    if (depth > 2 * kMostPanes || (glass != nullptr) != (depth % 2 == 1)) return false;
    if (!glass)
      return is_unturned(flights_[paths.slot[lane]].first_direction, batch_.rays[packet].direction.get(lane));
    return is_plain_glass(*glass) && is_plain_glass(world_.material_of(batch_.hits[packet][lane]));
  }

  void end_light_rays(size_t packet, int depth) {
    Paths& paths = batch_.packets[packet];
    const Rays& rays = batch_.rays[packet];
    for (const size_t lane : EachLane{paths.alive}) {
      const std::uint32_t index = paths.slot[lane];
      Flight& flight = flights_[index];
      const bool in_glass = world_.has_glass && paths.glass[lane];
      paths_[index].work += paths.work[lane];
      flight.by_panes = flight.by_panes && goes_on_by_panes(packet, lane, depth);
      const bool is_caustic = depth > 0 && (in_glass || !flight.by_panes);
      if (world_.mist && !in_glass) cross_mist(paths, lane, rays[lane], rays.t_max[lane], is_caustic);
      flight.distance += rays.t_max[lane];
      if (!paths.has(lane, kOnSurface)) continue;

      if (depth == 0) {
        const std::uint32_t target = beam_of(index).object, met = batch_.hits[packet].object[lane];
        const bool is_target = met == target || (target == CastingBeam::kAnyObject && met != kGround);
        if (!is_target || !paths.has(lane, kOnGlass | kOnMirror)) paths.alive &= ~lane_bit(lane);
      } else if (!paths.has(lane, kSpecular)) {
        const Bsdf bsdf = paths.bsdfs[lane];
        if (is_caustic)
          land({index, paths.position.get(lane),
                paths.beta.get(lane) * (in_glass ? paths.transmittance.get(lane) : Color(1)),
                flight.flux * attenuation_gain(beam_of(index).beam, flight.distance), bsdf.outgoing,
                paths.face.get(lane), paths.margin[lane], bsdf, in_glass});
        // Only a smooth coat can pass it on, and a shadow ray to a sun of no size has found even that.
        const bool has_glinted = !is_caustic && std::get<DistantLight>(beam_of(index).beam.light).sine == 0;
        if (bsdf.params->alpha > 0 || !bsdf.params->is_glossy() || has_glinted)
          paths.alive &= ~lane_bit(lane);
      }
    }
  }

  // Each ray leaves one point in the mist, or by chance none if it is short. It goes on, dimmed.
  void cross_mist(Paths& paths, size_t lane, const Ray& ray, double t_max, bool is_caustic) {
    const Mist& mist = *world_.mist;
    const MistSpan span = span_in(mist, ray, t_max);
    if (!(span.length > 0)) return;
    const std::uint32_t index = paths.slot[lane];
    Flight& flight = flights_[index];
    const Beam& beam = beam_of(index).beam;
    const double chance = std::min(span.length / beam.target.radius, 1.0);
    if (is_caustic && flight.random.uniform() < chance) {
      const View& view = world_.camera.view;
      const Collision collision =
          force_collision(mist, span, view.perspective ? view_from(view.eye, ray, span) : std::nullopt,
                          std::min(static_cast<float>(flight.random.uniform()), kUnderOneFloat));
      land({index, ray.at(collision.distance), paths.beta.get(lane),
            flight.flux * collision.weight / chance *
                attenuation_gain(beam, flight.distance + collision.distance),
            -Vec3f(ray.direction)});
    }
    flight.flux *= transmittance(mist, span);
  }

  void land(const Landing& landing) {
    if (!(landing.flux > 0 && landing.flux < kInfinity)) return;
    LightPath& path = paths_[landing.path];
    Random& random = flights_[landing.path].random;
    const bool in_mist = landing.face == Vec3f(0);
    for (const MapUse use : {MapUse::kSharp, MapUse::kBlurred, MapUse::kMist}) {
      const auto i = static_cast<size_t>(use);
      if (in_mist != (use == MapUse::kMist) || !(random.uniform() < plan_.kept[i])) continue;
      const double flux = landing.flux * path.share / (plan_.samples * plan_.kept[i]) /
                          (in_mist ? density_at(*world_.mist, landing.position) + 1e-300 : 1);
      plan_.grids[i].add(landing.position, landing.color, flux, landing.incoming, landing.face,
                         landed_.photons[i]);
    }
    const auto point = [&] { return Vec2f(Vec2(random.uniform(), random.uniform()) * (1 - 1e-7)); };
    const Vec2f on_film = point();
    std::optional<Camera> moved;
    if (!world_.camera.shutter.empty()) moved = camera_at(world_.camera, random.uniform());
    const Camera& camera = moved ? *moved : world_.camera;
    Sighting sighting = sighting_of(camera, landing.position, on_film, point());
    path.work += 3;
    ++path.landings;
    path.worth += worth_unseen(landing, sighting);
    if (plan_.splats && !landing.in_glass) aim_at_camera(landing, camera.view, sighting);
  }

  // Light that the camera does not see directly may show in glass, or light what it does see. It matters less
  // the farther it is outside the picture.
  double worth_unseen(const Landing& landing, const Sighting& sighting) const {
    const View& view = world_.camera.view;
    const Vec2 half(view.width / 2.0, view.height / 2.0);
    const double outside = (sighting.on_image - half).length2() / half.length2();
    const double per_area =
        view.perspective ? std::pow(sighting.distance * view.pixel, -2) : sighting.per_area;
    const double share =
        sighting.distance > 0 || !view.perspective ? 1 / std::max(outside * outside, 1.0) : 0;
    const double worth = 0.02 * landing.flux * luminance(landing.color) * per_area *
                         std::max(share, view.perspective ? 1e-3 : 0);
    return landing.face == Vec3f(0) ? worth / 8 : worth;
  }

  // The share of a landing's flux that goes into each unit of solid angle in that direction.
  Color scattered_towards(const Landing& landing, const Vec3f& direction) const {
    if (landing.face == Vec3f(0))
      return world_.mist->color * phase_function(world_.mist->anisotropy, -landing.incoming.dot(direction));
    const float rise = direction.dot(landing.face), fall = landing.incoming.dot(landing.face);
    Bsdf bsdf = landing.bsdf;
    bsdf.outgoing = direction;
    bsdf.normal *= std::copysign(1.0f, rise);
    return evaluate(bsdf, landing.incoming).value * (std::abs(rise) / std::max(fall, 0.01f));
  }

  void aim_at_camera(const Landing& landing, const View& view, Sighting sighting) {
    const Vec2& at = sighting.on_image;
    if (!(at.x >= 0 && at.x < view.width && at.y >= 0 && at.y < view.height)) return;
    if (!view.perspective) {
      const Ray start = backed_out_of(world_.aggregate.ground, sighting.ray, view.eye);
      sighting.distance = (landing.position - start.origin).dot(view.forward);
    }
    if (!(sighting.distance > 0)) return;
    const Vec3 towards = -sighting.ray.direction;
    const Ray ray{landing.position +
                      Vec3(landing.face) * std::copysign(landing.margin, towards.dot(Vec3(landing.face))),
                  towards};
    double per_share = landing.flux * sighting.per_area;
    if (world_.mist) per_share *= transmittance(*world_.mist, ray, sighting.distance);
    if (const std::optional<Fog>& fog = world_.scene().fog)
      per_share *= transmittance(*fog, sighting.distance);
    const Color radiance = landing.color * scattered_towards(landing, Vec3f(towards));
    if (!(luminance(radiance) * per_share > 0)) return;
    if (connections_.size() % kLanes == 0) to_camera_.emplace_back();
    to_camera_.back().add(connections_.size() % kLanes, ray, sighting.distance);
    const auto pixel = static_cast<std::uint32_t>(at.y) * static_cast<std::uint32_t>(view.width) +
                       static_cast<std::uint32_t>(at.x);
    connections_.push_back({landing.path, pixel, radiance, per_share});
  }

  void connect_to_camera() {
    occlude(world_.aggregate, to_camera_, Coherence::kIncoherent);
    landed_.splats.reserve(connections_.size());
    for (size_t i = 0; i < connections_.size(); ++i) {
      const auto& [index, pixel, radiance, per_share] = connections_[i];
      LightPath& path = paths_[index];
      path.work += 2;
      if (has_lane(to_camera_[i / kLanes].found, i % kLanes)) continue;
      path.worth += luminance(radiance) * per_share;
      landed_.splats.push_back({pixel, path.sample, radiance * static_cast<float>(per_share * path.share)});
    }
  }

  const World& world_;
  std::span<const CastingBeam> beams_;
  const LandingPlan& plan_;
  std::span<LightPath> paths_;
  Batch& batch_;
  std::vector<Flight> flights_;
  std::vector<Rays> to_camera_;
  std::vector<Connection> connections_;
  Landings landed_;
};

// A hair larger than the box needs, so that no corner lies on the edge of a beam.
Ball ball_clear_of(const Box& box) { return {box.center(), box.size().length() / 2 * (1 + 1e-6)}; }

bool has_caster(std::span<const Finish> finishes) {
  return std::ranges::any_of(
      finishes, [](const Finish& finish) { return (finish.traits & (kOnGlass | kOnMirror)) != 0; });
}

}  // namespace

std::vector<CastingBeam> casting_beams(const World& world) {
  constexpr size_t kMostBeams = 1024;
  std::vector<std::pair<std::uint32_t, Box>> casters;
  Box all;
  for (std::uint32_t object = 0; object < world.objects.size(); ++object) {
    const Box& bounds = world.compiled.models[object]->root.instance.bounds;
    if (bounds.isEmpty() || !has_caster(world.finishes[object + 1])) continue;
    casters.emplace_back(object, bounds);
    all.extendBy(bounds);
  }
  if (casters.size() * world.lights.all().size() > kMostBeams) casters = {{CastingBeam::kAnyObject, all}};
  if (has_caster(world.finishes[0]) && !world.bounds.isEmpty()) casters.emplace_back(kGround, world.bounds);

  std::vector<CastingBeam> beams;
  const auto add = [&](const auto& light, bool may_start_inside) {
    for (const auto& [object, bounds] : casters) {
      if (max_component(light.power) > 0)
        beams.push_back({{light, ball_clear_of(bounds), object == kGround}, object, may_start_inside});
    }
  };
  for (const Light& light : world.lights.all()) {
    if (const auto* sun = std::get_if<DistantLight>(&light)) add(*sun, false);
    if (const auto* lamp = std::get_if<SphereLight>(&light)) {
      const Box own = box_around(Ball{lamp->center, lamp->radius});
      add(*lamp, own.intersects(world.bounds) || world.aggregate.ground.terrain);
    }
  }
  return beams;
}

Landings trace_light_paths(const World& world, std::span<const CastingBeam> beams, const LandingPlan& plan,
                           std::span<LightPath> paths) {
  const FlushDenormals flush;
  const Pool<Batch>::Loan loan(world.batches);
  return LightTracer(world, beams, plan, paths, (*loan).cleared()).run();
}

}  // namespace frond
