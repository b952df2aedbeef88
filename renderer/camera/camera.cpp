#include "renderer/camera/camera.h"

#include "renderer/sampling/warp.h"
#include "scene/compile/framing.h"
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

// Where each ray crosses the film, in pixels from the middle of its pixel.
FROND_WIDE UnitPoints filter_offsets(Filter filter, const UnitPoints& on_film) {
  UnitPoints offsets;
  const auto spread = [&](auto offset_of) {
    for_all_lanes([&](size_t lane) {
      const Vec2f offset = offset_of(on_film[lane]);
      offsets.u[lane] = offset.x;
      offsets.v[lane] = offset.y;
    });
  };
  const float width = filter == Filter::kBox ? 1 : 0;
  if (filter == Filter::kGaussian) {
    spread([](const Vec2f& point) { return gaussian_offset(point); });
  } else {
    spread([&](const Vec2f& point) { return (point - Vec2f(0.5f)) * width; });
  }
  return offsets;
}

// The vector from the middle of the picture to a point of a pixel, in the scene's axes.
Vec3 across_picture(const View& view, int x, int y, const Vec2f& offset) {
  const Vec2 middle(x + 0.5 - view.width / 2.0, view.height / 2.0 - y - 0.5);
  const Vec2 at = (middle + Vec2(offset)) * view.pixel;
  return view.right * at.x + view.up * at.y;
}

Ray parallel_ray(const View& view, const Vec3& across) { return {view.eye + across, view.forward}; }

Ray lens_ray(const Camera& camera, const Vec3& across, const Vec2f& on_lens) {
  const Vec3 aside = lens_point(camera, on_lens);
  return {camera.view.eye + aside, unit((camera.view.forward + across) * camera.focus - aside)};
}

}  // namespace

Camera camera_of(const CompiledScene& compiled) {
  const Scene& scene = compiled.scene;
  Camera camera{compiled.view, scene.image.filter, scene.camera.aperture, *scene.camera.focus};
  for (const CameraSettings& step : scene.shutter)
    camera.shutter.push_back({view_of(step, scene.image), camera.filter, step.aperture, *step.focus});
  const auto stays = [&](const Camera& step) {
    return step.view == camera.view && step.aperture == camera.aperture && step.focus == camera.focus;
  };
  if (std::ranges::all_of(camera.shutter, stays)) camera.shutter.clear();
  return camera;
}

Camera camera_at(const Camera& camera, double moment) {
  const double at = moment * static_cast<double>(camera.shutter.size() - 1);
  const size_t step = std::min(static_cast<size_t>(at), camera.shutter.size() - 2);
  const Camera &from = camera.shutter[step], &to = camera.shutter[step + 1];
  const auto mixed = [&](const auto& a, const auto& b) {
    return a + (b - a) * (at - static_cast<double>(step));
  };
  View view = from.view;
  for (Vec3 View::* const part : {&View::eye, &View::right, &View::up, &View::forward})
    view.*part = mixed(from.view.*part, to.view.*part);
  view.forward = unit(view.forward);
  view.pixel = mixed(from.view.pixel, to.view.pixel);
  return {view, camera.filter, mixed(from.aperture, to.aperture), mixed(from.focus, to.focus)};
}

FROND_WIDE void generate_rays(const Camera& camera, const Pixels& pixels, const UnitPoints& on_film,
                              const UnitPoints& on_lens, Lanes3<double>& origins,
                              Lanes3<double>& directions) {
  // A local copy, so that the compiler need not fear that the stores below alias it.
  const Camera own{camera.view, camera.filter, camera.aperture, camera.focus};
  const View& view = own.view;
  const UnitPoints offsets = filter_offsets(own.filter, on_film);
  const auto shoot = [&](auto ray_through) {
    for_all_lanes([&](size_t lane) {
      const Ray ray = ray_through(across_picture(view, pixels.x[lane], pixels.y[lane], offsets[lane]), lane);
      origins.set(lane, ray.origin);
      directions.set(lane, ray.direction);
    });
  };
  if (!view.perspective) return shoot([&](const Vec3& across, size_t) { return parallel_ray(view, across); });
  if (own.aperture == 0)
    return shoot([&](const Vec3& across, size_t) { return Ray{view.eye, unit(view.forward + across)}; });
  shoot([&](const Vec3& across, size_t lane) { return lens_ray(own, across, on_lens[lane]); });
}

void generate_blurred_rays(const Camera& camera, const Pixels& pixels, const UnitPoints& on_film,
                           const UnitPoints& on_lens, const Lanes<float>& moments, Lanes3<double>& origins,
                           Lanes3<double>& directions) {
  const UnitPoints offsets = filter_offsets(camera.filter, on_film);
  for (size_t lane = 0; lane < kLanes; ++lane) {
    const Camera now = camera_at(camera, moments[lane]);
    const Vec3 across = across_picture(now.view, pixels.x[lane], pixels.y[lane], offsets[lane]);
    const Ray ray =
        now.view.perspective ? lens_ray(now, across, on_lens[lane]) : parallel_ray(now.view, across);
    origins.set(lane, ray.origin);
    directions.set(lane, ray.direction);
  }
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
