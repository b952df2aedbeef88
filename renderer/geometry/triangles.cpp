#include "renderer/geometry/triangles.h"

#include "renderer/geometry/embree.h"

namespace frond {
namespace {

// The blend of a triangle's corner normals, on the side of `flat`. Near an outline that can face away from
// the ray, and it is then turned back towards `flat` until it does not.
Vec3 smooth_normal(const CornerNormals& corners, float u, float v, const Vec3& flat, const Vec3& direction) {
  constexpr double kLeastShare = 0.2;  // of the flat normal's cosine
  Vec3 smooth = Vec3(corners[0] * (1 - u - v) + corners[1] * u + corners[2] * v).normalized();
  if (smooth.dot(flat) < 0) smooth = -smooth;
  const double share = smooth.dot(direction) / flat.dot(direction);
  if (!std::isfinite(share)) return flat;
  return share < kLeastShare ? smooth + flat * (kLeastShare - share) : smooth;
}

}  // namespace

TracedMesh traced_mesh(const Device& device, const Mesh& mesh) {
  if (!mesh.faces.empty() || mesh.blade) return {&mesh};
  EmbreeScene scene(rtcNewScene(device.get()));
  rtcSetSceneFlags(scene.get(), RTC_SCENE_FLAG_ROBUST);  // no ray slips between two triangles
  RTCGeometry geometry = rtcNewGeometry(device.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
  rtcAttachGeometry(scene.get(), geometry);
  rtcReleaseGeometry(geometry);
  void* vertices = rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                           sizeof(Vec3f), mesh.vertices.size());
  void* indices = rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                          sizeof(Triangle), mesh.triangles.size());
  check_device(device.get());
  std::ranges::transform(mesh.vertices, static_cast<Vec3f*>(vertices),
                         [](const Vec3& v) { return Vec3f(v); });
  std::ranges::copy(mesh.triangles, static_cast<Triangle*>(indices));
  rtcCommitGeometry(geometry);
  rtcCommitScene(scene.get());
  check_device(device.get());
  return {&mesh, std::move(scene)};
}

Interval interval_in_triangles(const TracedMesh& traced, const Ray& ray, double from) {
  // Floats serve from the mesh's box on.
  double start = from, end = kInfinity;
  for (int axis = 0; axis < 3; ++axis) {
    const double per_pace = 1 / (ray.direction[axis] + 1e-200), middle = -ray.origin[axis] * per_pace;
    start = std::max(start, middle - 1.001 * std::abs(per_pace));
    end = std::min(end, middle + 1.001 * std::abs(per_pace));
  }
  const double per_length = 1 / std::sqrt(ray.direction.length2());
  const Vec3f o(ray.at(start));
  const Vec3f d(ray.direction * per_length);
  if (!(start < end && o.length2() + d.length2() < 100)) return kNowhere;
  RTCRayHit query;
  query.ray = {o.x, o.y, o.z, 0, d.x, d.y, d.z, 0, 4, ~0u, 0, 0};
  query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
  intersect_one(traced.triangles.get(), query);
  if (query.hit.geomID == RTC_INVALID_GEOMETRY_ID) return kNowhere;

  const double distance = start + query.ray.tfar * per_length;
  Vec3 normal(query.hit.Ng_x, query.hit.Ng_y, query.hit.Ng_z);
  if (const std::vector<CornerNormals>& corners = traced.mesh->corner_normals; !corners.empty()) {
    // They are those of the mesh as it was modelled, before it was stretched to fill its cube.
    const Vec3 half = traced.mesh->frame.linear * Vec3(1);
    normal = half * smooth_normal(corners[query.hit.primID], query.hit.u, query.hit.v,
                                  (normal / half).normalized(), ray.direction * half);
  }
  const bool from_behind = normal.dot(ray.direction) > 0;
  if (from_behind && traced.mesh->closed) return {-kInfinity, distance, -normal, normal};
  return {distance, distance, from_behind ? -normal : normal, from_behind ? normal : -normal};
}

}  // namespace frond
