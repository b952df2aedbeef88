#include "renderer/materials/material.h"

#include "renderer/materials/texture.h"

namespace frond {
namespace {

std::shared_ptr<const Surface> surface_of(const Material& material, std::optional<Ground> pattern = {},
                                          const std::optional<Water>& ripples = {}) {
  const bool textured = pattern || ripples || material.grain || material.texture || material.tint > 0;
  return std::make_shared<const Surface>(
      Surface{material, params_of(material), std::move(pattern), ripples, textured});
}

void add_slot(ObjectMaterials& materials, MaterialSlot slot) {
  std::optional<Color>& absorption = materials.absorptions.emplace_back();
  if (const std::optional<Glass>& glass = slot.glass()) {
    const auto by_beer = [&](float left) {
      return static_cast<float>(-std::log(std::max(left, 1e-9f)) / glass->absorption_distance);
    };
    absorption = Color(by_beer(slot.color.x), by_beer(slot.color.y), by_beer(slot.color.z));
  }
  materials.slots.push_back(std::move(slot));
}

// Water is a smooth coat over the colour of its depths: far brighter than real water head-on, so that it
// mirrors from any height.
MaterialSlot water_slot(const Ground& ground, const std::optional<Ground>& pattern, double scene_size) {
  Material water = ground.terrain ? Material{ground.water->color} : ground.material;
  water.specular = 5;
  water.roughness = 0;
  Water ripples = *ground.water;
  ripples.size = ripples.size.value_or(scene_size / 40);
  return {surface_of(water, ground.terrain ? std::nullopt : pattern, ripples), water.color, water.emission};
}

// At a grazing angle, the slope is flattened just enough to keep reflections above the surface.
Vec3f tilted(const Vec3f& normal, const Vec3f& outgoing, Vec3f slope) {
  slope -= normal * normal.dot(slope);
  const float cosine = std::max(normal.dot(outgoing), 0.0f);
  const float steepness = std::sqrt(slope.length2());
  return unit(normal - slope * (cosine / (cosine + 2 * steepness + 1e-12f)));
}

}  // namespace

bool ObjectMaterials::emits() const { return std::ranges::any_of(slots, &MaterialSlot::emits); }

ObjectMaterials materials_of(const Object& object, std::uint32_t index) {
  ObjectMaterials materials;
  for (const Material& material : object.condensation_materials)
    add_slot(materials, {surface_of(material), material.color, material.emission, index});
  const std::shared_ptr<const Surface> leaves = surface_of(object.material);
  for (size_t i = 0; i < object.palette.size(); ++i) {
    const Color& emission = object.emissions.empty() ? object.material.emission : object.emissions[i];
    add_slot(materials, {leaves, object.palette[i], emission, index});
  }
  return materials;
}

ObjectMaterials materials_of(const Ground& ground, double scene_size) {
  const std::optional<Ground> pattern =
      ground.pattern == Pattern::kPlain ? std::nullopt : std::optional(ground);
  ObjectMaterials materials;
  add_slot(materials,
           {surface_of(ground.material, pattern), ground.material.color, ground.material.emission});
  add_slot(materials, ground.water ? water_slot(ground, pattern, scene_size) : materials.slots[0]);
  for (const GroundPath& path : ground.paths)
    add_slot(materials, {surface_of(path.material), path.material.color, path.material.emission});
  return materials;
}

void apply_textures(const Surface& surface, const SurfacePoint& point, Bsdf& bsdf) {
  const Material& material = surface.material;
  if (surface.pattern) bsdf.color = pattern_at(*surface.pattern, point.position);
  if (material.texture) bsdf.color *= texture_at(*material.texture, point.position, point.normal);
  if (material.tint > 0) bsdf.color = drifted(bsdf.color, material.tint, point.leaf);
  Vec3f slope = surface.ripples ? ripple_slope(*surface.ripples, point.position) : Vec3f(0);
  if (material.grain) {
    const GrainSample grain = grain_at(*material.grain, bsdf.color, point.position);
    bsdf.color = grain.color;
    slope += grain.slope;
  }
  if (slope == Vec3f(0)) return;
  // Only a mirror needs flattening, and a diffuse surface would lose its relief by it.
  const Vec3f in_full = unit(bsdf.normal - slope + bsdf.normal * bsdf.normal.dot(slope));
  const bool diffuse = !surface.params.is_glossy() && !material.glass;
  bsdf.normal = diffuse ? in_full : tilted(bsdf.normal, bsdf.outgoing, slope);
}

}  // namespace frond
