#include "renderer/camera/camera.h"

#include "renderer/sampling/warp.h"
#include "scene/fractal/maps/vector_math.h"

namespace frond {

namespace {

constexpr float kFilterDeviation = 0.4f;  // in pixels

Vec2f gaussian_offset(const Vec2f& point, float deviation = kFilterDeviation) {
  constexpr float kKept = 0.988891f;  // the share of a Gaussian within three deviations
  const auto square = static_cast<float>(-2 * fast::log(1 - kKept * point.x));
  return on_circle(point.y) * (deviation * std::sqrt(max_of(square, 0.0f)));
}

Vec3 lens_point(const Camera& camera, const Vec2f& on_lens) {
  const Vec2 shift = Vec2(in_disc(on_lens)) * camera.aperture;
  return camera.view.right * shift.x + camera.view.up * shift.y;
}

}  // namespace

Camera camera_of(const CompiledScene& compiled) {
  const Scene& scene = compiled.scene;
  return {compiled.view, scene.image.filter, scene.camera.aperture, *scene.camera.focus};
}

FROND_WIDE void generate_rays(const Camera& camera, const Pixels& pixels, const UnitPoints& on_film,
                              const UnitPoints& on_lens, Lanes3<double>& origins,
                              Lanes3<double>& directions) {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): no store can change a copy
  const Camera own = camera;
  const View& view = own.view;
  UnitPoints offsets;
  const auto spread = [&](auto offset_of) {
    for_all_lanes([&](size_t lane) {
      const Vec2f offset = offset_of(on_film[lane]);
      offsets.u[lane] = offset.x;
      offsets.v[lane] = offset.y;
    });
  };
  const float width = own.filter == Filter::kBox ? 1 : 0;
  if (own.filter == Filter::kGaussian) {
    spread([](const Vec2f& point) { return gaussian_offset(point); });
  } else {
    spread([&](const Vec2f& point) { return (point - Vec2f(0.5f)) * width; });
  }
  const auto shoot = [&](auto ray_through) {
    for_all_lanes([&](size_t lane) {
      const Vec2 middle(pixels.x[lane] + 0.5 - view.width / 2.0, view.height / 2.0 - pixels.y[lane] - 0.5);
      const Vec2 at = (middle + Vec2(offsets[lane])) * view.pixel;
      const Ray ray = ray_through(view.right * at.x + view.up * at.y, lane);
      origins.set(lane, ray.origin);
      directions.set(lane, ray.direction);
    });
  };
  if (!view.perspective)
    return shoot([&](const Vec3& across, size_t) { return Ray{view.eye + across, view.forward}; });
  if (own.aperture == 0)
    return shoot([&](const Vec3& across, size_t) { return Ray{view.eye, unit(view.forward + across)}; });
  shoot([&](const Vec3& across, size_t lane) {
    const Vec3 aside = lens_point(own, on_lens[lane]);
    return Ray{view.eye + aside, unit((view.forward + across) * own.focus - aside)};
  });
}

Sighting sighting_of(const Camera& camera, const Vec3& point, const Vec2f& on_film, const Vec2f& on_lens) {
  const View& view = camera.view;
  const Vec3 aside = camera.aperture > 0 ? lens_point(camera, on_lens) : Vec3(0);
  const Vec3 from = point - view.eye - aside;
  const double depth = from.dot(view.forward);
  const Vec3 across =
      view.perspective ? from / depth + aside / camera.focus - view.forward : from - view.forward * depth;
  // `right` and `up` may be slanted to each other.
  const Vec3 normal = view.right.cross(view.up);
  const Vec2 at = Vec2(across.cross(view.up).dot(normal), view.right.cross(across).dot(normal)) /
                  (normal.length2() * view.pixel);
  Sighting sighting{{view.eye + across, view.forward},
                    depth,
                    {view.width / 2.0 + at.x, view.height / 2.0 - at.y},
                    1 / (view.pixel * view.pixel * std::sqrt(normal.length2()))};
  if (view.perspective) {
    const double distance = std::sqrt(from.length2());
    sighting.ray = {view.eye + aside, from / distance};
    sighting.distance = std::copysign(distance, depth);
    sighting.per_area *= distance / (depth * depth * depth);
  }
  // Falling into a square pixel spreads it too, by a variance of a twelfth.
  if (camera.filter == Filter::kGaussian)
    sighting.on_image +=
        Vec2(gaussian_offset(on_film, std::sqrt(kFilterDeviation * kFilterDeviation - 1.0f / 12)));
  return sighting;
}

}  // namespace frond
