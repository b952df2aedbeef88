#include <fmt/core.h>

#include "renderer/integrator/batch.h"
#include "renderer/integrator/caustics/panes.h"
#include "renderer/integrator/glass.h"
#include "renderer/integrator/primary.h"
#include "scene/base/limits.h"

namespace frond {
namespace {

Box bounds_of_objects(const CompiledScene& compiled) {
  Box box;
  for (const auto& model : compiled.models) box.extendBy(model->root.instance.bounds);
  return box;
}

void add_objects(World& world) {
  const CompiledScene& compiled = world.compiled;
  for (size_t i = 0; i < compiled.models.size(); ++i) {
    const auto index = static_cast<std::uint32_t>(i);
    WorldObject object{materials_of(compiled.scene.objects[i], index)};
    const Model& model = *compiled.models[i];
    object.leaf_radius = static_cast<float>(model.root.largest * model.survey->piece.radius);
    object.is_round =
        model.survey->spec.primitive == Shape::kSphere && model.survey->spec.condensation.empty();
    if (object.materials.emits() && !model.root.instance.bounds.isEmpty()) {
      std::vector<Color> emissions;
      emissions.reserve(object.materials.slots.size());
      for (const MaterialSlot& slot : object.materials.slots) emissions.push_back(slot.emission);
      const auto alike = std::ranges::find_if(world.objects, [&](const WorldObject& other) {
        return other.light && other.light->emissions == emissions &&
               compiled.models[other.light->object]->graph == model.graph;
      });
      object.light = area_light_of(world.aggregate.models[i], index, emissions,
                                   alike == world.objects.end() ? nullptr : &*alike->light);
    }
    for (const MaterialSlot& slot : object.materials.slots) {
      world.has_glass = world.has_glass || slot.glass();
      world.disperses = world.disperses || (slot.glass() && slot.glass()->abbe);
      object.overlaps = object.overlaps || !slot.glass();
    }
    for (size_t j = 0; j < compiled.models.size(); ++j) {
      const Box& other = compiled.models[j]->root.instance.bounds;
      object.overlaps = object.overlaps || (j != i && other.intersects(model.root.instance.bounds));
    }
    world.objects.push_back(std::move(object));
  }
}

void add_finishes(World& world, const ObjectMaterials& materials, bool is_terrain) {
  world.slots.push_back(materials.slots.data());
  std::vector<Finish>& finishes = world.finishes.emplace_back();
  for (const MaterialSlot& slot : materials.slots) {
    finishes.push_back(finish_of(slot, is_terrain));
    world.has_casters = world.has_casters || (finishes.back().traits & (kOnGlass | kOnMirror)) != 0;
  }
}

LightSampler all_lights(const World& world) {
  std::vector<Light> lights = lights_of(world.scene());
  if (world.environment.map) lights.emplace_back(ImageLight{world.environment.map});
  for (const WorldObject& object : world.objects) {
    if (object.light && object.light->flux > 0) lights.emplace_back(*object.light);
  }
  return LightSampler(std::move(lights));
}

double size_of_largest(const CompiledScene& compiled) {
  double size = 1e-30;
  for (const auto& model : compiled.models)
    size = std::max(size, max_component(box_around(model->survey->hull).size()));
  return size;
}

void add_note(CompiledScene& compiled, const std::string& note) {
  if (std::ranges::find(compiled.notes, note) == compiled.notes.end()) compiled.notes.push_back(note);
}

// Says why a picture will be darker, or plainer, than its scene suggests.
void add_notes(World& world) {
  const auto is_opaque = [](const MaterialSlot* solid) { return solid && !solid->glass(); };
  if (const MaterialSlot* solid = solid_around_camera(world); is_opaque(solid)) {
    add_note(
        world.compiled,
        fmt::format("the camera is inside {}, so it sees only darkness there",
                    solid->object == kGround ? "the terrain" : fmt::format("object {}", solid->object + 1)));
  }
  for (const Light& light : world.lights.nearby()) {
    const auto* point = std::get_if<SphereLight>(&light);
    const MaterialSlot* solid = point && point->radius == 0 ? solid_at(world, point->center) : nullptr;
    if (is_opaque(solid) && solid->object != kGround)
      add_note(world.compiled,
               fmt::format("a point light is inside object {}, which hides it", solid->object + 1));
  }
  if (world.scene().image.shading != Shading::kClassic) return;
  if (world.has_glass) add_note(world.compiled, "classic shading draws glass as opaque");
  if (world.scene().mist) add_note(world.compiled, "classic shading leaves out the mist; it has `fog`");
  if (std::ranges::any_of(world.objects, [](const WorldObject& object) { return object.light.has_value(); }))
    add_note(world.compiled, "in classic shading, what glows lights nothing else");
}

}  // namespace

World make_world(CompiledScene compiled, std::shared_ptr<const Raster> sky_image, const World* previous) {
  World world{std::move(compiled)};
  const Scene& scene = world.scene();
  world.camera = camera_of(world.compiled);
  world.aggregate = build_aggregate(world.compiled, previous ? &previous->aggregate : nullptr);
  add_objects(world);
  if (scene.ground) world.ground = materials_of(*scene.ground, size_of_largest(world.compiled));
  for (MaterialSlot& slot : world.ground.slots) slot.object = kGround;
  world.ground_glows = world.ground.emits();
  add_finishes(world, world.ground, world.aggregate.ground.terrain != nullptr);
  for (const WorldObject& object : world.objects) add_finishes(world, object.materials, false);
  world.environment =
      environment_of(scene, std::move(sky_image), previous ? &previous->environment : nullptr);
  world.lights = all_lights(world);
  world.caustics = scene.image.caustics;
  world.albedo_sees_through_glass = world.has_glass && world.caustics != Caustics::kFromCameraOnly &&
                                    (scene.image.aovs.albedo || scene.image.denoise);
  world.alpha_sees_through_glass = world.has_glass && scene.transparent && scene.image.transparent_glass;
  world.bounds = bounds_of_objects(world.compiled);
  if (scene.mist && scene.mist->density > 0 && scene.image.shading == Shading::kPath) {
    world.mist = scene.mist;
    if (!world.mist->top) world.mist->top = world.bounds.max.y;
  }
  if (scene.fog && !world.environment.background)
    world.airlight.emplace([&](const Vec3f& direction) { return sky_at(world.environment, direction); });
  if (world.camera.view.perspective) world.around_eye = solid_at(world, world.camera.view.eye);
  add_notes(world);
  // Thick, pale mist scatters light hundreds of times. In any other, roulette ends the paths early.
  const bool unlimited =
      world.mist && !scene.image.has_bounces && world.caustics != Caustics::kFromCameraOnly;
  world.bounces = unlimited ? static_cast<int>(limits::kBounces.most) : scene.image.bounces;
  if (world.caustics == Caustics::kTraced) world.panes = bounds_of_panes(world);
  // Each path tries every light.
  constexpr size_t kMostHighlights = 64;
  world.widens_highlights = world.has_casters && world.caustics != Caustics::kFromCameraOnly &&
                            world.lights.all().size() <= kMostHighlights &&
                            std::ranges::any_of(world.lights.all(), is_sun_or_lamp);
  world.splits = SplitMap(world);
  world.caustic_passes = CausticPasses(world);
  return world;
}

std::shared_ptr<const World> build_world(CompiledScene compiled, std::shared_ptr<const Raster> sky_image,
                                         const World* previous) {
  return std::make_shared<const World>(make_world(std::move(compiled), std::move(sky_image), previous));
}

int samples_per_pass(const World& world) { return world.caustic_passes.samples(); }

const CompiledScene& compiled_of(const World& world) { return world.compiled; }

}  // namespace frond
