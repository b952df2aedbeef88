// A scene's materials, ready to give the BSDF at a point.
#pragma once

#include <memory>

#include "renderer/materials/bsdf.h"
#include "scene/scene.h"

namespace frond {

// What the entries of one palette share.
struct Surface {
  Material material;
  BsdfParams params;
  std::optional<Ground> pattern;  // in place of the colour
  std::optional<Water> ripples;
  bool textured = false;
};

// What a MaterialId stands for.
struct MaterialSlot {
  std::shared_ptr<const Surface> surface;
  Color color;
  Color emission;
  std::uint32_t object = 0;

  const std::optional<Glass>& glass() const { return surface->material.glass; }
  bool emits() const { return max_component(emission) > 0; }
};

struct ObjectMaterials {
  std::vector<MaterialSlot> slots;
  std::vector<std::optional<Color>> absorptions;  // for each slot of glass, by Beer's law

  bool emits() const;
};

// The object must have its palette.
ObjectMaterials materials_of(const Object& object, std::uint32_t index);

// The land, the water, and then each path. `scene_size` scales ripples that have no size of their own.
ObjectMaterials materials_of(const Ground& ground, double scene_size);

// Where a material is looked at. The normal faces `outgoing`.
struct SurfacePoint {
  Vec3 position;
  Vec3f normal;
  Vec3f outgoing;
  Color tint;
  std::uint64_t leaf;
};

void apply_textures(const Surface& surface, const SurfacePoint& point, Bsdf& bsdf);

inline Bsdf bsdf_at(const MaterialSlot& slot, const SurfacePoint& point) {
  Bsdf bsdf{&slot.surface->params, slot.color, point.normal, point.outgoing};
  if (slot.surface->textured) apply_textures(*slot.surface, point, bsdf);
  // A tint may brighten a colour, but not past white.
  const Color tinted = bsdf.color * point.tint;
  bsdf.color = {std::min(tinted.x, 1.0f), std::min(tinted.y, 1.0f), std::min(tinted.z, 1.0f)};
  return bsdf;
}

}  // namespace frond
