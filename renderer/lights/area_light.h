// An object that glows. It is sampled by walking down its graph to a piece that is mostly covered by glowing
// leaves, or to one leaf, and aiming a ray at that piece alone. The flat faces of a cut are left to the
// paths' own rays.
#pragma once

#include "renderer/geometry/aggregate.h"
#include "renderer/lights/ball_tree.h"
#include "renderer/sampling/sampler.h"

namespace frond {

// Of the leaves in some part of a node, less what they hide of each other.
struct Glow {
  double flux = 0;        // luminance times area, of those whose material is known
  double area = 0;        // of those that glow among them
  double inheriting = 0;  // the area of the rest

  Glow& operator+=(const Glow& other);
  friend Glow operator+(Glow a, const Glow& b) { return a += b; }
};

struct GlowingNode {
  BallTree tree;  // of its instances, then its leaves
  std::vector<Glow> branches;
  Glow total;
};

struct AreaLight {
  std::uint32_t object = 0;
  std::vector<Color> emissions;  // for each material
  std::shared_ptr<std::vector<GlowingNode>> nodes;
  Ball bounds;
  double flux = 0;
  double mesh_area = 0;  // of the unit shape
};

// It shares the nodes of `alike`, which must have the same graph and emissions.
AreaLight area_light_of(const Model& model, std::uint32_t object, std::vector<Color> emissions,
                        const AreaLight* alike = nullptr);

LightSample sample_li(const AreaLight& light, const Aggregate& aggregate, const Receiver& receiver,
                      const Vec2f& point, float choice);

// Close to the pdf with which sample_li finds a point of that radiance. The true one would take a second
// walk, and the weights of multiple importance sampling need only agree with each other.
float pdf_li(const AreaLight& light, const Vec3& from, const Color& radiance);

}  // namespace frond
