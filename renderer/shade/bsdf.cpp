#include "renderer/shade/bsdf.h"

#include <cmath>

namespace frond {
namespace {

constexpr float kLeastCosine = 1e-4f;

float schlick(float cosine) {
  const float rest = std::clamp(1 - cosine, 0.0f, 1.0f);
  return rest * rest * rest * rest * rest;
}

// A very faint coat is faint at grazing angles too, so that `specular` fades out smoothly.
float coat_reflectance(float coat, float cosine) {
  return std::lerp(coat, std::min(50 * coat, 1.0f), schlick(cosine));
}

// 1 + Smith's lambda.
float masking(float alpha, float cosine) {
  return 0.5f + 0.5f * std::sqrt(alpha * alpha + (1 - alpha * alpha) * cosine * cosine) / cosine;
}

// A visible microfacet's mirror direction, by Dupuy and Benyoub's spherical caps.
Vec3f sample_ggx(float alpha, const Vec3f& normal, const Vec3f& outgoing, const Vec2f& point) {
  const auto stretch = [&](const Vec3f& v) { return v * alpha + normal * ((1 - alpha) * normal.dot(v)); };
  const Vec3f stretched = unit(stretch(outgoing));
  const float cosine = stretched.dot(normal);
  const float z = (1 - point.x) * (1 + cosine) - cosine;
  const Vec2f ring = on_circle(point.y) * std::sqrt(std::max(0.0f, 1 - z * z));
  const Vec3f facet = stretch(about(normal, {ring.x, ring.y, z}) + stretched).normalized();
  return facet * (2 * facet.dot(outgoing)) - outgoing;
}

float coat_albedo(const Finish& finish, float cosine) {
  constexpr int kPoints = 512;
  const Vec3f normal(0, 0, 1);
  const Vec3f outgoing(std::sqrt(1 - cosine * cosine), 0, cosine);
  float sum = 0;
  for (int i = 0; i < kPoints; ++i) {
    const float index = static_cast<float>(i) + 0.5f;
    const Vec3f incoming =
        sample_ggx(finish.alpha, normal, outgoing, {index / kPoints, std::fmod(index * 0.618034f, 1.0f)});
    if (incoming.z <= 0) continue;
    const float own = masking(finish.alpha, cosine);
    sum += coat_reflectance(finish.coat, unit(incoming + outgoing).dot(outgoing)) * own /
           (own + masking(finish.alpha, incoming.z) - 1);
  }
  return sum / kPoints;
}

// How the lobes share the light, and the samples.
struct Shares {
  float base = 0;
  float glossy_chance = 0;
};

Shares shares_of(const Bsdf& bsdf) {
  const Finish& finish = *bsdf.finish;
  if (!finish.glossy()) return {1, 0};
  const auto& table = finish.coat_albedo;
  const float at = std::sqrt(std::clamp(bsdf.normal.dot(bsdf.outgoing), 0.0f, 1.0f)) *
                   (std::size(Finish().coat_albedo) - 1);
  const size_t low = std::min(static_cast<size_t>(at), table.size() - 2);
  const float coat = std::lerp(table[low], table[low + 1], at - static_cast<float>(low));
  const float base = (1 - finish.metal) * (1 - coat);
  const float diffuse = base * max_component(bsdf.color);
  return {base, std::max(0.2f, (1 - base) / (1 - base + diffuse + 1e-12f))};
}

Scattered evaluate_ggx(const Bsdf& bsdf, const Vec3f& incoming, float cosine) {
  const Finish& finish = *bsdf.finish;
  const float alpha = finish.alpha;
  const Vec3f facet = (incoming + bsdf.outgoing).normalized();
  const float upright = facet.dot(bsdf.normal);
  const float spread = facet.cross(bsdf.normal).length2() / alpha + alpha * upright * upright;
  const float out_cosine = std::max(bsdf.normal.dot(bsdf.outgoing), kLeastCosine);
  const float density = kInversePi / (4 * out_cosine * std::max(spread * spread, 1e-12f));
  const float own = masking(alpha, out_cosine);

  const float turn = facet.dot(incoming);
  const Color metal = bsdf.color + (Color(1) - bsdf.color) * schlick(turn);
  const Color fresnel =
      metal * finish.metal + Color((1 - finish.metal) * coat_reflectance(finish.coat, turn));
  return {fresnel * (density / (own + masking(alpha, cosine) - 1)), density / own};
}

}  // namespace

Finish finish_of(const Material& material) {
  Finish finish{0.08f * material.specular, material.metal,
                std::max(material.roughness * material.roughness, 0.002f), material.translucency};
  for (size_t i = 0; finish.coat > 0 && i < finish.coat_albedo.size(); ++i) {
    const float root = static_cast<float>(i) / static_cast<float>(finish.coat_albedo.size() - 1);
    finish.coat_albedo[i] = coat_albedo(finish, std::max(root * root, kLeastCosine));
  }
  return finish;
}

Scattered evaluate_layers(const Bsdf& bsdf, const Vec3f& incoming) {
  const Shares shares = shares_of(bsdf);
  const float cosine = bsdf.normal.dot(incoming);
  const float through = bsdf.finish->translucency;
  const float diffuse = (cosine > 0 ? 1 - through : through) * std::abs(cosine) * kInversePi;
  Scattered result{bsdf.color * (shares.base * diffuse), (1 - shares.glossy_chance) * diffuse};
  if (cosine > 0 && shares.glossy_chance > 0) {
    const Scattered glossy = evaluate_ggx(bsdf, incoming, cosine);
    result.value += glossy.value;
    result.pdf += shares.glossy_chance * glossy.pdf;
  }
  return result;
}

Bounce sample_layers(const Bsdf& bsdf, Vec2f point) {
  // Each choice uses up part of the first number, and stretches the rest.
  const auto choose = [&](float chance) {
    const bool chosen = point.x < chance;
    point.x = std::min(chosen ? point.x / chance : (point.x - chance) / (1 - chance), 0.99999994f);
    return chosen;
  };
  Vec3f incoming;
  if (choose(shares_of(bsdf).glossy_chance)) {
    incoming = sample_ggx(bsdf.finish->alpha, bsdf.normal, bsdf.outgoing, point);
    if (incoming.dot(bsdf.normal) <= 0) return {incoming, Color(0), 0};
  } else {
    const Vec3f side = choose(bsdf.finish->translucency) ? -bsdf.normal : bsdf.normal;
    incoming = about(side, cosine_direction(point));
  }
  const Scattered scattered = evaluate_layers(bsdf, incoming);
  return {incoming, scattered.pdf > 0 ? scattered.value / scattered.pdf : Color(0), scattered.pdf};
}

}  // namespace frond
