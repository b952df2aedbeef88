#include "renderer/geometry/triangles.h"

#include "renderer/geometry/embree.h"

namespace frond {

TracedMesh traced_mesh(const Device& device, const Mesh& mesh) {
  if (!mesh.faces.empty()) return {&mesh};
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
  const Interval in_box = interval_in(Box(Vec3(-1), Vec3(1)), ray, 1e-3);
  const double start = std::max(in_box.near, from);
  const double pace = ray.direction.length();
  const Vec3f o(ray.at(start));
  const Vec3f d(ray.direction / pace);
  if (!(start < in_box.far && o.length2() + d.length2() < 100)) return kNowhere;
  RTCRayHit query;
  query.ray = {o.x, o.y, o.z, 0, d.x, d.y, d.z, 0, 4, ~0u, 0, 0};
  query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
  intersect_one(traced.triangles.get(), query);
  if (query.hit.geomID == RTC_INVALID_GEOMETRY_ID) return kNowhere;

  const double distance = start + query.ray.tfar / pace;
  const Vec3 normal(query.hit.Ng_x, query.hit.Ng_y, query.hit.Ng_z);
  const bool from_behind = normal.dot(ray.direction) > 0;
  if (from_behind && traced.mesh->closed) return {-kInfinity, distance, -normal, normal};
  return {distance, distance, from_behind ? -normal : normal, from_behind ? normal : -normal};
}

}  // namespace frond
